import { signal } from "@preact/signals";
import { type Camera, inPicture, MARGIN, type Point, panned, zoomed } from "./camera.ts";

/** A frame, and the camera that looks through it at a picture. */
export class Viewport {
  readonly camera = signal<Camera>({ x: 0, y: 0, scale: 1 });
  readonly frame: { current: HTMLDivElement | null } = { current: null };
  /** Until someone touches the picture, it is fitted again whenever it changes. */
  isUntouched = true;

  get rect(): DOMRect {
    return this.frame.current?.getBoundingClientRect() ?? new DOMRect();
  }

  pan(by: Point): void {
    this.isUntouched = false;
    this.camera.value = panned(this.camera.peek(), by);
  }

  /** Around a point of the window, or else the middle of the frame. */
  zoom(factor: number, around?: Point): void {
    this.isUntouched = false;
    this.camera.value = zoomed(this.camera.peek(), factor, this.inFrame(around));
  }

  /** What the picture has at a point of the window, or else in the middle of the frame. */
  pointAt(at?: Point): Point {
    return inPicture(this.camera.peek(), this.inFrame(at));
  }

  /** Pans no further than it takes to show an element. */
  reveal(element: Element): void {
    const frame = this.rect;
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const shift = (before: number, after: number) => (before < 0 ? MARGIN - before : after < 0 ? after - MARGIN : 0);
    this.pan({ x: shift(left - frame.left, frame.right - right), y: shift(top - frame.top, frame.bottom - bottom) });
  }

  /** Centres a point of the picture, unless it is well inside the frame. */
  bringIn(point: Point): void {
    const { width, height } = this.rect;
    const { x, y, scale } = this.camera.peek();
    const by = { x: width / 2 - x - point.x * scale, y: height / 2 - y - point.y * scale };
    if (Math.abs(by.x) < width / 4 && Math.abs(by.y) < height / 2.5) return;
    this.camera.value = panned(this.camera.peek(), by);
  }

  private inFrame(at?: Point): Point {
    const { left, top, width, height } = this.rect;
    return at ? { x: at.x - left, y: at.y - top } : { x: width / 2, y: height / 2 };
  }
}
