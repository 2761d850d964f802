import type { NoteType } from "../note-types.ts";
import { readScene } from "./scene.ts";

/** The type that a note needs for an earlier content of its own, which may be from when it was a drawing, or was none. */
export function typeForOldContent(type: NoteType, content: string): NoteType {
  if (!content.trim()) return type;
  if (readScene(content)) return type === "CODE" ? type : "DRAWING";
  return type === "DRAWING" ? "MARKDOWN" : type;
}
