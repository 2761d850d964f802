/** Excalidraw's file format, as far as Satchel looks into it. What it does not know passes through untouched. */

export interface Shape {
  id: string;
  type?: unknown;
  [property: string]: unknown;
}

export interface Scene {
  /** From back to front, without the deleted ones. */
  elements: Shape[];
  appState: Record<string, unknown>;
  /** Images, by the `fileId` of the elements that show them. */
  files: Record<string, unknown>;
  [property: string]: unknown;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const numberOf = (value: unknown, otherwise = 0) =>
  typeof value === "number" && Number.isFinite(value) ? value : otherwise;

const emptyScene = (): Scene => ({ type: "excalidraw", version: 2, elements: [], appState: {}, files: {} });

/** Gives nothing for text that is not a drawing. No text at all is an empty one. */
export function readScene(content: string): Scene | undefined {
  if (!/\S/.test(content)) return emptyScene();
  if (!/^\s*\{/.test(content)) return undefined;
  try {
    const json = JSON.parse(content);
    return json.type === "excalidraw" ? toScene(json) : undefined;
  } catch {
    return undefined;
  }
}

/** Whatever the JSON calls itself. */
export function toScene(json: unknown): Scene | undefined {
  if (!isRecord(json) || !Array.isArray(json.elements) || !json.elements.every(isRecord)) return undefined;
  const ids = new Set<string>();
  const elements = json.elements
    .filter(({ isDeleted }) => !isDeleted)
    .map((element, position) => {
      let id = typeof element.id === "string" ? element.id : "";
      // Merging goes by id, and would drop one of two elements that share it.
      while (!id || ids.has(id)) id += `_${position}`;
      ids.add(id);
      return { ...element, id };
    });
  const appState = isRecord(json.appState) ? json.appState : {};
  const files = isRecord(json.files) ? json.files : {};
  return { ...emptyScene(), ...json, type: "excalidraw", elements, appState, files };
}

/** With an element on each line, so that an exported file can be compared line by line. */
export function writeScene({ elements, ...rest }: Scene): string {
  const lines = elements.map((element) => `\n${JSON.stringify(element)}`);
  const { appState, files, ...head } = rest;
  return `${JSON.stringify(head).slice(0, -1)},"elements":[${lines.join(",")}\n],${JSON.stringify({ appState, files }).slice(1)}`;
}

/** As it was typed: `text` has the breaks of wrapping too. */
export const textOf = ({ type, originalText, text }: Shape): string =>
  (type === "text" && [originalText, text].find((part): part is string => typeof part === "string" && !!part)) || "";

/** The texts and the names of frames, from top to bottom. */
export const textsOf = ({ elements }: Scene): string[] =>
  elements
    .toSorted((a, b) => numberOf(a.y) - numberOf(b.y) || numberOf(a.x) - numberOf(b.x))
    .map((element) => (element.type === "frame" && typeof element.name === "string" ? element.name : textOf(element)))
    .filter((text) => text.trim());

/** What a drawing says. Content that is not a drawing is given as it is. */
export function wordsOf(content: string): string {
  const scene = readScene(content);
  return scene ? textsOf(scene).join("\n").toWellFormed() : content;
}

/** For weighing what an edit removes: a drawing's words and the ids of its elements, since moving one loses nothing. */
export function substanceOf(content: string): string {
  const scene = readScene(content);
  return scene ? scene.elements.map((element) => `${element.id} ${textOf(element)}`).join("\n") : content;
}
