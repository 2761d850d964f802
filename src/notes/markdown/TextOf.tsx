import { type ComponentChildren, createContext } from "preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { isMine } from "../../api/session.ts";

/** Markdown that is outside any `TextOf` counts as another person's. */
export const IsOwnText = createContext(false);

/** In a protected note a picture's address is secret too, and loading it would tell its host and the browser's cache. */
export const isOwnPlainText = (note: Note) => isMine(note) && !note.protected;

/** Tells the Markdown inside it whether its pictures from the web load without a click. */
export function TextOf({ note, children }: { note: Note; children: ComponentChildren }) {
  return <IsOwnText.Provider value={isOwnPlainText(note)}>{children}</IsOwnText.Provider>;
}
