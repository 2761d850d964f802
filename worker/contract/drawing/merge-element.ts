import { commonLines, type Merge, mergeText } from "../merge.ts";
import { numberOf, type Shape, textOf } from "./scene.ts";
import { withText } from "./text.ts";

type Properties = Record<string, unknown>;

/** These change when something else does, so they are no edit of the element. */
const BOOKKEEPING = ["version", "versionNonce", "updated", "index", "boundElements", "isDeleted"];
const PLACE = ["x", "y"];
const SIZE = ["width", "height"];
const PATH = ["points", "pressures", "simulatePressure", "startBinding", "endBinding", "elbowed", "fixedSegments"];

/** Properties that make sense only together, and so come from one side. */
function groupsOf({ type, points }: Shape): string[][] {
  if (points) return [[...PLACE, ...SIZE, ...PATH, "angle", "startIsSpecial", "endIsSpecial"]];
  if (type === "text") return [PLACE, [...SIZE, "text", "originalText", "autoResize"]];
  return [PLACE, [...SIZE, "crop", "scale"]];
}

const same = (one: unknown, other: unknown) => JSON.stringify(one ?? null) === JSON.stringify(other ?? null);

export const agreeOn = (names: string[], one: Properties, other: Properties) =>
  names.every((name) => same(one[name], other[name]));

export const isEdited = (base: Shape, element: Shape) =>
  Object.keys({ ...base, ...element }).some((name) => !BOOKKEEPING.includes(name) && !same(base[name], element[name]));

/** What one side alone changed is taken. Where both did, `later` stands. */
export function mergeProperties(
  base: Properties | undefined,
  earlier: Properties,
  later: Properties,
  groups: string[][] = [],
): Properties {
  return Object.fromEntries(
    Object.keys({ ...later, ...earlier }).flatMap((name) => {
      const group = groups.find((names) => names.includes(name)) ?? [name];
      const isKept = base ? !agreeOn(group, base, later) : Object.hasOwn(later, name);
      const side = isKept ? later : earlier;
      return Object.hasOwn(side, name) ? [[name, side[name]]] : [];
    }),
  );
}

/** Joins two edits of one element. Passages of its text that both changed are added to `overlaps`. */
export function mergeElement(base: Shape | undefined, mine: Shape, theirs: Shape, overlaps: Merge["overlaps"]): Shape {
  if (same(mine, theirs) || same(mine, base)) return theirs;
  if (same(theirs, base)) return mine;
  const lead = (name: string) => numberOf(mine[name]) - numberOf(theirs[name]);
  const tieBreak = () => Number(JSON.stringify(mine) > JSON.stringify(theirs));
  const [earlier, later] = (lead("updated") || lead("version") || tieBreak()) > 0 ? [theirs, mine] : [mine, theirs];
  const merged: Shape = {
    ...mergeProperties(base, earlier, later, groupsOf(later)),
    id: later.id,
    version: Math.max(numberOf(mine.version), numberOf(theirs.version)) + 1,
  };
  if (merged.type !== "text") return merged;
  const own = textOf(mine);
  const other = textOf(theirs);
  const words = mergeText(base ? textOf(base) : commonLines(own, other), own, other, !base);
  for (const overlap of words.overlaps) overlaps.push({ ...overlap, element: merged.id });
  return withText(merged, words.text);
}
