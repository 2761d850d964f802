import type { Transaction } from "../../../kernel/store/store.ts";
import { dropAttribute, logAttribute, type NewAttribute, ownAttributes, putAttribute } from "../../attributes/rows.ts";
import { isProtected, requireContent } from "../../content/access.ts";
import { deriveNote } from "../../derived/derive.ts";
import { type NoteKey, type NoteRow, noteById, readBody } from "../../notes/rows.ts";
import { contentsOf, encryptNote } from "./encrypt-note.ts";

/** Changes a note's attributes, in its rows or in its envelope, and derives the note again. */
export function storeAttributes(
  transaction: Transaction,
  note: NoteKey,
  put: NewAttribute[],
  drop: NewAttribute[],
): void {
  const { sql } = transaction;
  if (isProtected(sql, note.id)) {
    changeEncrypted(transaction, noteById(sql, note.id), put, drop);
    return;
  }
  for (const attribute of drop) dropAttribute(transaction, note, attribute);
  for (const attribute of put) putAttribute(transaction, note, attribute);
  deriveNote(transaction, note.id, readBody(sql, note.id));
}

function changeEncrypted(transaction: Transaction, note: NoteRow, put: NewAttribute[], drop: NewAttribute[]): void {
  const { sql } = transaction;
  requireContent(sql, note);
  const attributes = new Map<string, NewAttribute>(ownAttributes(sql, note.id).map((row) => [row.uid, row]));
  for (const attribute of drop) {
    logAttribute(transaction, note, attribute, true);
    attributes.delete(attribute.uid);
  }
  for (const attribute of put) {
    const inheritable = attribute.inheritable || !!attributes.get(attribute.uid)?.inheritable;
    logAttribute(transaction, note, { ...attribute, inheritable }, false);
    attributes.set(attribute.uid, attribute);
  }
  encryptNote(transaction, note, contentsOf(readBody(sql, note.id), [...attributes.values()]));
}
