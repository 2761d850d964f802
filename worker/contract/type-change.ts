import { readScene } from "./drawing/scene.ts";
import { type Message, message } from "./message.ts";
import type { NoteType } from "./note-types.ts";

/** Why a note cannot go from one type to another, if so. `content` is what it would hold afterwards. */
export function whyNotType(from: NoteType, to: NoteType, content: string): Message | undefined {
  if (from === to || !content.trim()) return undefined;
  if (from === "DRAWING" && readScene(content)) {
    return message(
      "note.drawing-keeps-type",
      "A drawing cannot become another type of note, which would show its data as text.",
    );
  }
  if (to === "DRAWING" && !readScene(content))
    return message("note.text-cannot-be-drawing", "A note that has text cannot become a drawing.");
  return undefined;
}
