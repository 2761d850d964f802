import { Download } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { Note } from "../../../../worker/contract/notes.ts";
import { t } from "../../../locales/i18n.ts";
import { saveSvg } from "../../../notes/types/save-svg.ts";
import { Button } from "../../../ui/Button.tsx";
import { showError } from "../../../ui/toasts.ts";
import { Canvas } from "../canvas/Canvas.tsx";
import type { Area } from "../canvas/camera.ts";
import { Viewport } from "../canvas/viewport.ts";
import { type Outline, outlineOf } from "./outline.ts";
import { growsLeft, Tree } from "./Tree.tsx";
import { firstUnfolding, type Unfolding } from "./unfolding.ts";

const TOPICS_AT_FIRST = 120;
const PREVIEW_SCALE = 0.4;
export const NO_AREA: Area = { x: 0, y: 0, width: 0, height: 0 };

export const useOutline = ({ content, title }: Pick<Note, "content" | "title">, maxLength?: number): Outline =>
  useMemo(() => {
    const { root, isCut } = outlineOf(content, title, maxLength);
    return { root: root.text || root.markdown ? root : { ...root, text: t("Mind map") }, isCut };
  }, [content, title, maxLength]);

interface MindMapProps {
  note: Note;
  outline: Outline;
  tools?: ComponentChildren;
  /** It is an overview below an editor, and has no tools. */
  isPreview?: boolean;
}

/** An outline to fold, pan and zoom. */
export function MindMap({ note, outline: { root, isCut }, tools, isPreview }: MindMapProps) {
  const viewport = useMemo(() => new Viewport(), []);
  const [area, setArea] = useState(NO_AREA);
  const [chosen, setChosen] = useState<Unfolding>(new Map());
  const shown = useMemo(() => new Map([...firstUnfolding(root, TOPICS_AT_FIRST), ...chosen]), [root, chosen]);
  const settle = useRef<() => void>(undefined);

  /** Folding moves every topic, so the camera follows the one that was pressed. */
  function show(path: string, count: number, control: HTMLElement): void {
    const anchor = control.matches(".mind-fold") ? control : control.closest("li")?.previousElementSibling;
    const before = anchor?.getBoundingClientRect();
    viewport.isUntouched = false;
    settle.current = () => {
      const after = anchor?.getBoundingClientRect();
      if (before && after) viewport.pan({ x: before.x - after.x, y: before.y - after.y });
    };
    setChosen(new Map(chosen).set(path, count));
  }

  function onArea(area: Area): void {
    settle.current?.();
    settle.current = undefined;
    setArea(area);
  }

  async function save(): Promise<void> {
    const tree = viewport.frame.current?.querySelector<HTMLElement>(".mind-map");
    if (tree) saveSvg(note, (await import("./svg.ts")).svgOf(tree));
  }

  const allTools = !isPreview && (
    <>
      {tools}
      <Button variant="quiet" icon={Download} onClick={() => save().catch(showError)}>
        {t("Save as SVG")}
      </Button>
    </>
  );
  return (
    <>
      <Canvas
        label={t("Mind map")}
        viewport={viewport}
        area={area}
        fromRight={growsLeft(root)}
        least={isPreview ? PREVIEW_SCALE : undefined}
        tools={allTools}
      >
        <Tree root={root} shown={shown} show={show} onArea={onArea} />
      </Canvas>
      {isCut && <p class="hint">{t("This note is very long, so the map shows only its beginning.")}</p>}
    </>
  );
}
