import { restoreElements } from "@excalidraw/excalidraw";
import type { ExcalidrawElement } from "@excalidraw/excalidraw/element/types";
import type { BinaryFiles } from "@excalidraw/excalidraw/types";
import { isRecord, type Scene } from "../../../worker/contract/drawing/scene.ts";

export const WHITE = "#ffffff";

const isInlineImage = (file: unknown) => isRecord(file) && /^data:image\//.test(String(file.dataURL));

/** What the library is given of a scene: nothing that would load a page or a file from elsewhere. @throws if it is damaged */
export function shownOf({ elements, files, appState: { viewBackgroundColor } }: Scene) {
  const harmless = elements.filter(({ type }) => type !== "iframe") as unknown as ExcalidrawElement[];
  return {
    elements: restoreElements(harmless, null, { repairBindings: true }).filter(({ isDeleted }) => !isDeleted),
    files: Object.fromEntries(Object.entries(files).filter(([, file]) => isInlineImage(file))) as BinaryFiles,
    appState: { viewBackgroundColor: typeof viewBackgroundColor === "string" ? viewBackgroundColor : WHITE },
  };
}
