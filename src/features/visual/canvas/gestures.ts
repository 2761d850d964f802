import type { Point } from "./camera.ts";
import type { Viewport } from "./viewport.ts";

/** A press that moves less than this is a click. */
const SLACK = 5;
const MAX_WHEEL_STEP = 30;

interface Drag {
  move(at: Point): void;
  /** Without a point, the browser took the pointer away. */
  end?(at?: Point): void;
}

export const pointOf = ({ clientX, clientY }: MouseEvent): Point => ({ x: clientX, y: clientY });
const distance = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);

/** Follows a press once it has become a drag, which then ends in no click. */
export function followDrag(press: PointerEvent, { move, end }: Drag): void {
  if (press.button !== 0) return;
  const listening = new AbortController();
  let isDrag = false;

  function onMove(event: PointerEvent): void {
    if (event.pointerId !== press.pointerId) return;
    isDrag ||= distance(pointOf(event), pointOf(press)) > SLACK;
    if (isDrag) move(pointOf(event));
  }

  function onEnd(event: PointerEvent): void {
    if (event.pointerId !== press.pointerId) return;
    listening.abort();
    if (!isDrag) return;
    if (event.pointerType === "mouse") swallowClick();
    end?.(event.type === "pointerup" ? pointOf(event) : undefined);
  }

  const { signal } = listening;
  window.addEventListener("pointermove", onMove, { signal });
  window.addEventListener("pointerup", onEnd, { signal });
  window.addEventListener("pointercancel", onEnd, { signal });
}

function swallowClick(): void {
  function swallow(event: Event): void {
    event.preventDefault();
    event.stopPropagation();
  }
  window.addEventListener("click", swallow, { capture: true, once: true, signal: AbortSignal.timeout(0) });
}

/** One pointer pans and two pinch. The wheel alone still scrolls the page. Returns a way to stop. */
export function watchGestures(frame: HTMLElement, viewport: Viewport): () => void {
  const pointers = new Map<number, Point>();

  function onPress(press: PointerEvent): void {
    pointers.set(press.pointerId, pointOf(press));
    followDrag(press, {
      move(at) {
        const last = pointers.get(press.pointerId) ?? at;
        const other = [...pointers].find(([id]) => id !== press.pointerId)?.[1];
        pointers.set(press.pointerId, at);
        if (other) viewport.zoom(distance(at, other) / (distance(last, other) || 1), other);
        else viewport.pan({ x: at.x - last.x, y: at.y - last.y });
      },
    });
  }

  function onWheel(event: WheelEvent): void {
    // A pinch on a touchpad comes as a wheel with Ctrl.
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const step = Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY), MAX_WHEEL_STEP);
    viewport.zoom(Math.exp(-step / 100), pointOf(event));
  }

  const listening = new AbortController();
  const { signal } = listening;
  frame.addEventListener("pointerdown", onPress, { signal });
  frame.addEventListener("wheel", onWheel, { signal, passive: false });
  frame.addEventListener("dragstart", (event) => event.preventDefault(), { signal });
  for (const type of ["pointerup", "pointercancel"] as const)
    window.addEventListener(type, ({ pointerId }) => pointers.delete(pointerId), { signal });
  return () => listening.abort();
}
