import { signal } from "@preact/signals";
import { isReadOnly } from "../../../worker/contract/attribute-keys.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { isMine } from "../../api/session.ts";

/** While a drawing covers the page, the pictures below it need not follow each stroke. */
export const isCovered = signal(false);

export const mayDraw = (note: Note) => isMine(note) && !isReadOnly(note) && note.state !== "DELETED";
