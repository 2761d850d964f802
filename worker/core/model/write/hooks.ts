import { hook } from "../../kernel/store/hooks.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { NoteKey, NoteRow } from "../notes/rows.ts";

/** These run for every write of a note, be it by a request, a script, an import or sync. */

type OwnedNote = Pick<NoteRow, "id" | "uid" | "authorId">;

/** The note and its derived rows are stored. It does not run for a note that came encrypted. */
export const noteCreated = hook<(transaction: Transaction, note: OwnedNote) => void>("noteCreated");

/** Wraps a change of a note's content. The handler must call `change` once. */
export const aroundContentChange =
  hook<(transaction: Transaction, note: OwnedNote, oldTitle: string, change: () => void) => void>(
    "aroundContentChange",
  );

/** The note is about to get another wire id. What the handler gives is called once it has it. */
export const noteIdChanging = hook<(transaction: Transaction, note: NoteKey) => () => void>("noteIdChanging");

/** The note has gone to the trash, or has come back from it. */
export const noteTrashedOrRestored = hook<(transaction: Transaction, note: NoteRow) => void>("noteTrashedOrRestored");

/** The note's rows are about to be deleted for good. */
export const noteErasing = hook<(transaction: Transaction, note: NoteKey) => void>("noteErasing");
