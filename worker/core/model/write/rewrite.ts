import type { Transaction } from "../../kernel/store/store.ts";
import { noteById } from "../notes/rows.ts";
import { updateNote } from "./notes.ts";

/** Replaces a note's text and keeps its update time: following a rename is no edit that should reorder notes. */
export function rewriteNote(transaction: Transaction, noteId: number, content: string): void {
  const note = noteById(transaction.sql, noteId);
  updateNote(transaction, note, { content, updateTime: note.updateTime });
}
