import "./canvas.css";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Note } from "../../../../worker/contract/notes.ts";
import { noteHref } from "../../../ui/href.ts";
import { onResize } from "../../../ui/resize.ts";
import { type Area, fitted, MARGIN, transformOf } from "./camera.ts";

const MAX_HEIGHT = 280;
const LEAST_SCALE = 0.4;

interface StillProps {
  note: Note;
  /** Of the link to the note's page. */
  label: string;
  area: Area;
  fromRight?: boolean;
  /** The smallest scale at which it is drawn. */
  least?: number;
  children: ComponentChildren;
}

/** A picture on a card. It takes no gesture, and leads to the note's page. */
export function Still({ note, label, area, fromRight, least = LEAST_SCALE, children }: StillProps) {
  const ref = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);

  useLayoutEffect(() => {
    const frame = ref.current;
    if (!frame) return;
    setWidth(frame.clientWidth);
    return onResize(frame, () => setWidth(frame.clientWidth));
  }, []);

  const look = { least, fromRight };
  const { scale } = fitted(area, { width, height: MAX_HEIGHT }, look);
  const height = Math.min(area.height * scale + 2 * MARGIN, MAX_HEIGHT);
  return (
    <div ref={ref} class="canvas-still" style={{ height: `${height}px` }}>
      <div class="canvas-picture" inert style={{ transform: transformOf(fitted(area, { width, height }, look)) }}>
        {children}
      </div>
      {note.state !== "DELETED" && (
        <a href={noteHref(note.name)}>
          <span class="visually-hidden">{label}</span>
        </a>
      )}
    </div>
  );
}
