import type { NewNote } from "./new-note.ts";

/** By the note's name, so that leaving its page and coming back finds the comment as it was. */
export const commentDrafts = new Map<string, NewNote>();
