import "./canvas.css";
import { Scan, ZoomIn, ZoomOut } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { t } from "../../../locales/i18n.ts";
import { IconButton } from "../../../ui/Button.tsx";
import { onResize } from "../../../ui/resize.ts";
import { ARROW_KEYS, type Area, fitted, opening, transformOf } from "./camera.ts";
import { watchGestures } from "./gestures.ts";
import type { Viewport } from "./viewport.ts";

const ZOOM_STEP = 1.3;
const PAN_STEP = 60;

interface CanvasProps {
  label: string;
  viewport: Viewport;
  /** What the picture covers. */
  area: Area;
  /** It is read from right to left. */
  fromRight?: boolean;
  /** The smallest scale at which it opens. */
  least?: number;
  /** Above the frame. */
  tools?: ComponentChildren;
  children: ComponentChildren;
}

/** A picture to pan and zoom. */
export function Canvas({ label, viewport, area, fromRight, least, tools, children }: CanvasProps) {
  const { camera, frame } = viewport;

  useLayoutEffect(() => (frame.current ? watchGestures(frame.current, viewport) : undefined), [viewport]);

  useLayoutEffect(() => {
    function refit(): void {
      const isTouch = matchMedia("(pointer: coarse)").matches;
      if (viewport.isUntouched) camera.value = opening(area, viewport.rect, { least, fromRight, isTouch });
    }
    refit();
    return frame.current ? onResize(frame.current, refit) : undefined;
  }, [area.x, area.y, area.width, area.height, fromRight]);

  function fitAll(): void {
    viewport.isUntouched = false;
    camera.value = fitted(area, viewport.rect, { fromRight });
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const way = ARROW_KEYS[event.key];
    if (way) viewport.pan({ x: -way.x * PAN_STEP, y: -way.y * PAN_STEP });
    else if (event.key === "+" || event.key === "=") viewport.zoom(ZOOM_STEP);
    else if (event.key === "-") viewport.zoom(1 / ZOOM_STEP);
    else if (event.key === "0") fitAll();
    else return;
    event.preventDefault();
  }

  function onFocusIn({ target }: FocusEvent): void {
    if (target instanceof Element && target !== frame.current && target.matches(":focus-visible"))
      viewport.reveal(target);
  }

  return (
    <div class="canvas">
      {tools && <div class="canvas-tools">{tools}</div>}
      {/* biome-ignore lint/a11y/useSemanticElements: a fieldset is for a form's controls */}
      <div
        ref={frame}
        class="canvas-frame"
        role="group"
        aria-label={label}
        aria-description={t("The arrow keys pan, plus and minus zoom, and 0 fits.")}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keys pan and zoom it
        tabIndex={0}
        onKeyDown={onKeyDown}
        onFocusIn={onFocusIn}
      >
        <div class="canvas-picture" style={{ transform: transformOf(camera.value), "--scale": camera.value.scale }}>
          {children}
        </div>
      </div>
      <div class="canvas-zoom">
        <IconButton icon={ZoomOut} label={t("Zoom out")} onClick={() => viewport.zoom(1 / ZOOM_STEP)} />
        <IconButton icon={ZoomIn} label={t("Zoom in")} onClick={() => viewport.zoom(ZOOM_STEP)} />
        <IconButton icon={Scan} label={t("Fit to the frame")} onClick={fitAll} />
      </div>
    </div>
  );
}
