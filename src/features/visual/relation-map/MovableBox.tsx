import { CircleMinus, MoveUpRight } from "lucide-preact";
import { useRef } from "preact/hooks";
import { t } from "../../../locales/i18n.ts";
import { Button, IconButton } from "../../../ui/Button.tsx";
import { noteHref } from "../../../ui/href.ts";
import { navigate } from "../../../ui/router.ts";
import { ARROW_KEYS, type Point } from "../canvas/camera.ts";
import { followDrag, pointOf } from "../canvas/gestures.ts";
import type { Viewport } from "../canvas/viewport.ts";
import type { Box } from "./graph.ts";
import { BoxFace, boxStyle, isThere, titleOf } from "./shapes.tsx";

const KEY_STEP = 20;

export interface BoxActions {
  press(box: Box): void;
  /** Shows a box elsewhere, until it is dropped. */
  hold(box: Box, at: Point): void;
  drop(options?: { isCancelled: boolean }): void;
  remove(box: Box): void;
  /** Starts an arrow, or with a point, draws it that far. */
  aim(from: Box, to?: Point): void;
  /** Ends it at whichever box is there. */
  release(from: Box, at?: Point): void;
}

interface MovableBoxProps {
  box: Box;
  viewport: Viewport;
  actions: BoxActions;
  isSelected: boolean;
  /** An arrow may start from it. */
  relates: boolean;
}

/** A box to drag, or move by the arrow keys. Pressing it shows its tools. */
export function MovableBox({ box, viewport, actions, isSelected, relates }: MovableBoxProps) {
  const face = useRef<HTMLButtonElement>(null);
  const open = () => box.note && isThere(box) && navigate(noteHref(box.note.name));

  function drag(press: PointerEvent): void {
    press.stopPropagation();
    viewport.isUntouched = false;
    const grip = viewport.pointAt(pointOf(press));
    followDrag(press, {
      move(pointer) {
        const { x, y } = viewport.pointAt(pointer);
        actions.hold(box, { x: box.at.x + x - grip.x, y: box.at.y + y - grip.y });
      },
      end: (pointer) => actions.drop({ isCancelled: !pointer }),
    });
  }

  function draw(press: PointerEvent): void {
    press.stopPropagation();
    followDrag(press, {
      move: (pointer) => actions.aim(box, viewport.pointAt(pointer)),
      end: (pointer) => actions.release(box, pointer && viewport.pointAt(pointer)),
    });
  }

  function startArrow(): void {
    face.current?.focus();
    actions.aim(box);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const way = ARROW_KEYS[event.key];
    if (!way || event.altKey || event.metaKey) return;
    event.preventDefault();
    actions.hold(box, { x: box.at.x + way.x * KEY_STEP, y: box.at.y + way.y * KEY_STEP });
    if (face.current) viewport.reveal(face.current);
  }

  return (
    <div class="relation-box" data-key={box.key} data-gone={!isThere(box) || undefined} style={boxStyle(box)}>
      <button
        ref={face}
        type="button"
        class="relation-face"
        title={titleOf(box)}
        aria-expanded={isSelected}
        aria-description={t("The arrow keys move it.")}
        onPointerDown={drag}
        onClick={() => actions.press(box)}
        onDblClick={open}
        onKeyDown={onKeyDown}
        onKeyUp={({ key }) => ARROW_KEYS[key] && actions.drop()}
        onBlur={() => actions.drop()}
      >
        <BoxFace box={box} />
      </button>
      {relates && <span class="relation-handle" title={t("Drag to another box")} onPointerDown={draw} />}
      {isSelected && (
        <div class="relation-tools">
          {isThere(box) && (
            <Button variant="quiet" onClick={open}>
              {t("Open")}
            </Button>
          )}
          {relates && (
            <Button variant="quiet" icon={MoveUpRight} onPointerDown={draw} onClick={startArrow}>
              {t("Draw an arrow")}
            </Button>
          )}
          <IconButton icon={CircleMinus} label={t("Remove from the map")} onClick={() => actions.remove(box)} />
        </div>
      )}
    </div>
  );
}
