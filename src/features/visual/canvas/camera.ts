export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export type Area = Point & Size;

/** Where the picture's origin lies in its frame, and how large it is drawn. */
export interface Camera extends Point {
  scale: number;
}

export const MARGIN = 16;
export const MIN_SCALE = 0.05;
const MAX_SCALE = 3;
/** The least at which text can be read, and at which a finger can hit a picture's parts. */
const USABLE_SCALE = { read: 0.6, touch: 0.85 };

const clamp = (value: number, low: number, high: number) => Math.min(Math.max(value, low), high);

/** Centres an area in the frame, never enlarged. One that would need less than `least` is cut off at its far end. */
export function fitted(area: Area, frame: Size, { least = MIN_SCALE, fromRight = false } = {}): Camera {
  const room = { width: frame.width - 2 * MARGIN, height: frame.height - 2 * MARGIN };
  const scale = clamp(Math.min(room.width / area.width, room.height / area.height) || 1, least, 1);
  const spare = room.width - area.width * scale;
  return {
    x: MARGIN - area.x * scale + (spare >= 0 ? spare / 2 : fromRight ? spare : 0),
    y: (frame.height - area.height * scale) / 2 - area.y * scale,
    scale,
  };
}

/** Shows all of a picture if it can then be read, and otherwise its start, at a size to work with. */
export function opening(
  area: Area,
  frame: Size,
  look: { least?: number; fromRight?: boolean; isTouch: boolean },
): Camera {
  const isTooSmall = fitted(area, frame).scale < USABLE_SCALE.read;
  const { least = isTooSmall && look.isTouch ? USABLE_SCALE.touch : USABLE_SCALE.read, fromRight } = look;
  return fitted(area, frame, { least, fromRight });
}

export const panned = (camera: Camera, by: Point): Camera => ({ ...camera, x: camera.x + by.x, y: camera.y + by.y });

/** What is at the point `at` of the frame stays there. */
export function zoomed(camera: Camera, factor: number, at: Point): Camera {
  const scale = clamp(camera.scale * factor, MIN_SCALE, MAX_SCALE);
  const { x, y } = inPicture(camera, at);
  return { x: at.x - x * scale, y: at.y - y * scale, scale };
}

export const inPicture = ({ x, y, scale }: Camera, at: Point): Point => ({
  x: (at.x - x) / scale,
  y: (at.y - y) / scale,
});

export const transformOf = ({ x, y, scale }: Camera) => `translate(${x}px, ${y}px) scale(${scale})`;

export const ARROW_KEYS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
