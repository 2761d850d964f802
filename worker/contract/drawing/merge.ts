import { commonLines, type Merge, mergeText } from "../merge.ts";
import { type Elements, withSoundBindings } from "./bindings.ts";
import { isEdited, mergeElement, mergeProperties } from "./merge-element.ts";
import { readScene, type Scene, type Shape, writeScene } from "./scene.ts";

interface ContentMerge extends Merge {
  /** Only this side is a drawing, so the text is its alone. The other must be kept in the note's history. */
  only?: "mine" | "theirs";
}

/**
 * Joins two edits of a note's content, with or without their base. The texts decide whether they are drawings, and not
 * the note's type, which one side may have changed.
 */
export function mergeContent(base: string | undefined, mine: string, theirs: string): ContentMerge {
  const asText = () => mergeText(base ?? commonLines(mine, theirs), mine, theirs, base === undefined);
  if (mine === theirs || mine === base || theirs === base) return asText();
  const own = readScene(mine);
  const other = readScene(theirs);
  if (!(own && mine.trim()) && !(other && theirs.trim())) return asText();
  if (!own || !other) {
    const only = own ? "mine" : "theirs";
    return { text: own ? mine : theirs, only, overlapped: true, overlaps: [{ mine, theirs, at: 0 }] };
  }
  const overlaps: Merge["overlaps"] = [];
  const scene = mergeScenes(base === undefined ? undefined : readScene(base), own, other, overlaps);
  return { text: writeScene(scene), overlapped: overlaps.length > 0, overlaps };
}

const byId = (scene?: Scene): Elements => new Map(scene?.elements.map((element) => [element.id, element]));

function mergeScenes(base: Scene | undefined, mine: Scene, theirs: Scene, overlaps: Merge["overlaps"]): Scene {
  const was = byId(base);
  const own = byId(mine);
  const other = byId(theirs);
  const all = [...new Map([...other, ...own]).values()].map((element) => {
    const ours = own.get(element.id);
    const others = other.get(element.id);
    return ours && others ? mergeElement(was.get(element.id), ours, others, overlaps) : element;
  });
  const isDeleted = (id: unknown) => was.has(id) && !(own.has(id) && other.has(id));
  const edited = all.filter((element) => {
    const before = was.get(element.id);
    return !before || isEdited(before, element);
  });
  // An edit beats a deletion, and a shape and its label come back together.
  const revived = new Set(edited.flatMap(({ id, containerId }) => [id, containerId]).filter(isDeleted));
  const kept = all.filter(({ id, containerId }) => !isDeleted(id) || revived.has(id) || revived.has(containerId));
  const elements = withSoundBindings(inOrder(kept), [other, own]);
  const files = { ...base?.files, ...mine.files, ...theirs.files };
  const shown = new Set(elements.map(({ fileId }) => fileId));
  const isKept = (id: string) => shown.has(id) || (id in mine.files && id in theirs.files) || !base?.files[id];
  return {
    ...mine,
    ...theirs,
    elements,
    appState: mergeProperties(base?.appState, mine.appState, theirs.appState),
    files: Object.fromEntries(Object.entries(files).filter(([id]) => isKept(id))),
  };
}

/** By Excalidraw's fractional index, whose ties it mends on opening. In older files, which have none, mine come last. */
function inOrder(elements: Shape[]): Shape[] {
  if (elements.some(({ index }) => typeof index !== "string")) return elements;
  const keyOf = ({ index, id }: Shape) => `${index} ${id}`;
  return elements.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}
