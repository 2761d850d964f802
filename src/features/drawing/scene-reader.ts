import { isInvisiblySmallElement } from "@excalidraw/excalidraw";
import type { ExcalidrawElement } from "@excalidraw/excalidraw/element/types";
import type { ExcalidrawImperativeAPI } from "@excalidraw/excalidraw/types";
import type { Scene, Shape } from "../../../worker/contract/drawing/scene.ts";
import { WHITE } from "./shown.ts";

/**
 * Call it as soon as the board shows `stored`. It gives a function that reads the board as a scene. Excalidraw rewrites old
 * elements as it loads them and drops unknown ones, and neither may count as an edit, so those come from `stored`.
 */
export function sceneReader(stored: Scene, api: ExcalidrawImperativeAPI): () => Scene {
  const loaded = new Map(api.getSceneElements().map(({ id, versionNonce }) => [id, versionNonce]));
  const originals = new Map(stored.elements.map((element) => [element.id, element]));
  const unshown = stored.elements.filter(({ id }) => !loaded.has(id));

  function toShape(element: ExcalidrawElement): Shape {
    const original = loaded.get(element.id) === element.versionNonce && originals.get(element.id);
    return original ? { ...original, index: element.index } : compact(element);
  }

  return () => {
    const elements = [...api.getSceneElements().filter(isBegun).map(toShape), ...unshown];
    const used = new Set(elements.map(({ fileId }) => fileId));
    const files = Object.entries({ ...api.getFiles(), ...stored.files }).filter(([id]) => used.has(id));
    const { viewBackgroundColor } = api.getAppState();
    const isAsStored = viewBackgroundColor === (stored.appState.viewBackgroundColor ?? WHITE);
    const appState = isAsStored ? stored.appState : { ...stored.appState, viewBackgroundColor };
    return { ...stored, elements, appState, files: Object.fromEntries(files) };
  };
}

/** Not a text before its first letter, or an image whose file is still being read. */
const isBegun = (element: ExcalidrawElement) =>
  element.type === "text"
    ? !!element.text
    : element.type === "image"
      ? !!element.fileId
      : !isInvisiblySmallElement(element);

const rounded = (value: number) => Math.round(value * 100) / 100;

/** Most of a stroke's size would be digits that no screen can show. */
const compact = (element: ExcalidrawElement): Shape =>
  element.type === "freedraw"
    ? {
        ...element,
        points: element.points.map((point) => point.map(rounded)),
        pressures: element.pressures.map(rounded),
      }
    : { ...element };
