import { agreeOn } from "./merge-element.ts";
import { isRecord, numberOf, type Shape } from "./scene.ts";

/** Labels, arrows and frames refer to other elements, which the other side may have moved or deleted. */

export type Elements = Map<unknown, Shape>;

const BOX = ["x", "y", "width", "height"];
const ENDS = ["startBinding", "endBinding"] as const;
/** Between a shape's edge and its label, as Excalidraw has it. */
const PADDING = 5;

const targetOf = (binding: unknown) => (isRecord(binding) ? binding.elementId : undefined);
const boxOf = ({ x, y, width, height }: Shape) => ({
  x: numberOf(x),
  y: numberOf(y),
  width: numberOf(width),
  height: numberOf(height),
});

/** Every reference leads to an element, and that element lists it in turn. */
export function withSoundBindings(elements: Shape[], sides: Elements[]): Shape[] {
  const all: Elements = new Map(elements.map((element) => [element.id, element]));
  const bound = new Map<unknown, { id: string; type: string }[]>();
  const bind = (target: unknown, id: string, type: string) =>
    bound.set(target, [...(bound.get(target) ?? []).filter((other) => other.id !== id), { id, type }]);

  function asLabel(text: Shape): Shape {
    const container = all.get(text.containerId);
    if (!container) return { ...text, containerId: null };
    const { y, height } = boxOf(container);
    // A shape has one label, so a second one stands below it.
    if (bound.get(container.id)?.some(({ type }) => type === "text"))
      return { ...text, containerId: null, y: y + height + PADDING };
    bind(container.id, text.id, "text");
    const isAsIn = (side: Elements) => [text, container].every((it) => agreeOn(BOX, it, side.get(it.id) ?? {}));
    return container.points || sides.some(isAsIn) ? text : placedIn(container, text);
  }

  function asArrow(given: Shape): Shape {
    const source = sides.find((side) => agreeOn([...BOX, "points"], given, side.get(given.id) ?? {}));
    let arrow = given;
    for (const end of ENDS.filter((end) => given[end])) {
      const target = all.get(targetOf(given[end]));
      const before = target && source?.get(target.id);
      if (target) bind(target.id, arrow.id, "arrow");
      else arrow = { ...arrow, [end]: null };
      if (target && before) arrow = following(arrow, end, before, target);
    }
    return arrow;
  }

  return elements
    .map((element) => (element.frameId && !all.has(element.frameId) ? { ...element, frameId: null } : element))
    .map((element) => (element.containerId ? asLabel(element) : element.points ? asArrow(element) : element))
    .map((element) => {
      const boundElements = bound.get(element.id) ?? [];
      return idsIn(element.boundElements) === idsIn(boundElements) ? element : { ...element, boundElements };
    });
}

const idsIn = (list: unknown) => String(Array.isArray(list) ? list.map((item) => item?.id).sort() : []);

function placedIn(container: Shape, text: Shape): Shape {
  const outer = boxOf(container);
  const inner = boxOf(text);
  const offset = (room: number, align: unknown) =>
    align === "left" || align === "top" ? PADDING : align === "right" || align === "bottom" ? room - PADDING : room / 2;
  return {
    ...text,
    x: outer.x + offset(outer.width - inner.width, text.textAlign),
    y: outer.y + offset(outer.height - inner.height, text.verticalAlign),
  };
}

/** Moves an arrow's end as its shape has moved. An elbow arrow needs routing, which Excalidraw does at the next move. */
function following(arrow: Shape, end: (typeof ENDS)[number], before: Shape, after: Shape): Shape {
  const from = boxOf(before);
  const to = boxOf(after);
  const dx = to.x - from.x + (to.width - from.width) / 2;
  const dy = to.y - from.y + (to.height - from.height) / 2;
  const given = arrow.points;
  if (!(dx || dy) || arrow.elbowed || !Array.isArray(given) || !given.every(Array.isArray)) return arrow;
  // The first point is the origin of the others.
  const isStart = end === "startBinding";
  const share = (at: number) => (isStart ? -Math.sign(at) : Number(at === given.length - 1));
  const points = given.map(([x, y], at) => [numberOf(x) + dx * share(at), numberOf(y) + dy * share(at)] as const);
  const extent = (axis: 0 | 1) => Math.max(...points.map((p) => p[axis])) - Math.min(...points.map((p) => p[axis]));
  const { x, y } = boxOf(arrow);
  return { ...arrow, ...(isStart && { x: x + dx, y: y + dy }), points, width: extent(0), height: extent(1) };
}
