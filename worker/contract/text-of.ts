import { wordsOf } from "./drawing/scene.ts";
import type { Note } from "./notes.ts";

/** What a person would call a note's text. A drawing's content is JSON. */
export const textOf = ({ type, content }: Pick<Note, "type" | "content">) =>
  type === "DRAWING" ? wordsOf(content) : content;
