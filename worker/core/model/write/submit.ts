import { runNested } from "../../kernel/store/hooks.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { noteById } from "../notes/rows.ts";
import { aroundSubmittedEdit, newNoteSubmitted, type SubmittedEdit, type SubmittedFields } from "./hooks.ts";

/** Runs the side effects of a new note that a client has sent, once it is stored. */
export function finishNewNote(transaction: Transaction, noteId: number, fields: SubmittedFields): void {
  const note = noteById(transaction.sql, noteId);
  for (const handle of transaction.handlersOf(newNoteSubmitted)) handle(transaction, note, fields);
}

/** Runs `write`, which stores an edit that a client has sent, together with its side effects. */
export function submitEdit(transaction: Transaction, edit: SubmittedEdit, write: () => void): void {
  runNested(transaction.handlersOf(aroundSubmittedEdit), (around, next) => around(transaction, edit, next), write);
}
