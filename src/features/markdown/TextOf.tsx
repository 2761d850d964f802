import { type ComponentChildren, createContext } from "preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { isMine } from "../../api/session.ts";

/** Markdown that is outside any `TextOf` counts as another person's. */
export const IsOwnText = createContext(false);

/** Tells the Markdown inside it whose it is. */
export function TextOf({ note, children }: { note: Note; children: ComponentChildren }) {
  return <IsOwnText.Provider value={isMine(note)}>{children}</IsOwnText.Provider>;
}
