import { exportToSvg } from "@excalidraw/excalidraw";
import type { Scene } from "../../../worker/contract/drawing/scene.ts";
import { shownOf, WHITE } from "./shown.ts";

/** A dark page inverts the whole picture, and this turns its photos back. */
const PHOTOS_IN_THE_DARK =
  "@media (prefers-color-scheme: dark) { use { filter: invert(1) hue-rotate(180deg) saturate(1.25) } }";

/** With its fonts and images inside. For the page, white paper is left out. */
export async function toSvg(scene: Scene, purpose: "page" | "file") {
  const { elements, files, appState } = shownOf(scene);
  const exportBackground = purpose === "file" || appState.viewBackgroundColor !== WHITE;
  const root: SVGSVGElement = await exportToSvg({ elements, files, appState: { ...appState, exportBackground } });
  if (purpose === "page") root.querySelector("style")?.append(PHOTOS_IN_THE_DARK);
  const width = Number(root.getAttribute("width"));
  const height = Number(root.getAttribute("height"));
  if (!Number.isFinite(width + height)) throw new Error("An element has no size.");
  return { svg: new XMLSerializer().serializeToString(root).toWellFormed(), width, height };
}
