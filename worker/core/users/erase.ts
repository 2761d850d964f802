import { eraseAttachment } from "../attachments/links.ts";
import { type NoteKey, noteById } from "../notes/rows.ts";
import { eraseNote, trashNote } from "../notes/trash.ts";
import { reactionsBy, removeReaction } from "../reactions/reactions.ts";
import type { Transaction } from "../store/store.ts";
import { eraseKey, keysOf } from "../vault/key-rows.ts";
import { eraseView, listViews } from "../views/views.ts";
import { userById } from "./users.ts";

const SLICE = 50;

/** Erases some of what a user has, and at last the user. Says whether there is more. */
export function eraseSomeOf(transaction: Transaction, userId: number): boolean {
  const { sql, record } = transaction;
  const owned = (table: "notes" | "attachments") =>
    sql.all<NoteKey>(`SELECT id, uid FROM ${table} WHERE author_id = ? LIMIT ?`, [userId, SLICE]);
  sql.run("UPDATE jobs SET state = 'CANCELLED' WHERE author_id = ? AND state IN ('RUNNING', 'UNDOING')", [userId]);
  const notes = owned("notes");
  for (const { id } of notes) {
    const note = noteById(sql, id);
    if (note.state !== "DELETED") trashNote(transaction, note);
    eraseNote(transaction, note);
  }
  if (notes.length > 0) return true;
  const attachments = owned("attachments");
  for (const attachment of attachments) eraseAttachment(transaction, attachment);
  if (attachments.length > 0) return true;

  for (const reaction of reactionsBy(sql, userId)) removeReaction(transaction, reaction);
  for (const { uid } of listViews(sql, userId)) eraseView(transaction, uid);
  for (const { id } of keysOf(sql, userId)) eraseKey(transaction, userId, id);
  record("user", userById(sql, userId).uid, { erased: true });
  sql.run("DELETE FROM settings WHERE user_id = ?", [userId]);
  for (const table of ["jobs", "tag_counts"]) sql.run(`DELETE FROM ${table} WHERE author_id = ?`, [userId]);
  sql.run("DELETE FROM users WHERE id = ?", [userId]);
  return false;
}
