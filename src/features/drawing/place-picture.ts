import { h, render } from "preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { pause } from "../../../worker/contract/pause.ts";
import { mayChange } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { openDrawing } from "./open.tsx";
import { Picture } from "./Picture.tsx";

const REST_OF_NOTE_WAIT = 1000;

/** For text that is drawn without Preact. With `note`, a click opens it. */
export function pictureElement(content: string, note?: Note): HTMLElement {
  const box = document.createElement("div");
  box.className = "drawing";
  const onOpen = note && (() => openDrawing(note));
  render(h(Picture, { content, onOpen, isWritable: note && mayChange(note) }), box);
  return box;
}

/** Shows a fenced block of a drawing as its picture. */
export async function replaceBlock(pre: HTMLElement, source: string): Promise<void> {
  const picture = pictureElement(source);
  // The source may just be cut off: a folded card holds only the start of its note, as does a long note at first.
  const complaint = picture.querySelector(".no-drawing");
  if (pre.closest(".note-fold")) complaint?.replaceWith(t("Drawing"));
  else if (complaint) await pause(REST_OF_NOTE_WAIT);
  pre.replaceWith(picture);
}
