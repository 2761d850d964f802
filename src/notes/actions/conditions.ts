import type { Note } from "../../../worker/contract/notes.ts";
import { isMine } from "../../api/session.ts";
import { route } from "../../ui/router.ts";

/** When a command applies to a note. */

export const isTrashed = (note: Note) => note.state === "DELETED";
export const isThere = (note: Note) => !isTrashed(note);
export const isKept = (note: Note) => isThere(note) && isMine(note);
export const isReadable = (note: Note) => isKept(note) && !note.locked;
/** A comment is neither filed, pinned nor archived. */
export const isOwnTopic = (note: Note) => isKept(note) && !note.parent;
/** Its own page is on the screen. */
export const isOpen = (note: Note) => route.value.path === `/${note.name}`;
