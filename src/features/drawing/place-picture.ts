import { h, render } from "preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { mayChange } from "../../api/session.ts";
import { openDrawing } from "./open.tsx";
import { Picture } from "./Picture.tsx";

/** For text that is drawn without Preact. With `note`, a click opens it. */
export function pictureElement(content: string, note?: Note): HTMLElement {
  const box = Object.assign(document.createElement("div"), { className: "drawing" });
  render(h(Picture, { content, ...(note && { onOpen: () => openDrawing(note), isWritable: mayChange(note) }) }), box);
  return box;
}
