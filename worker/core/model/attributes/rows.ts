import { foldKey, TEMPLATE } from "../../../contract/attribute-keys.ts";
import type { AttributeInput } from "../../../contract/attributes.ts";
import { noteName } from "../../../contract/ids.ts";
import { comparableOf } from "../../../contract/label-values.ts";
import { linkKey, readWikiLink } from "../../../contract/markdown/wiki-links.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { loadContent } from "../content/access.ts";
import type { NoteKey } from "../notes/rows.ts";

export interface NewAttribute extends AttributeInput {
  uid: string;
}

export interface AttributeRow extends NewAttribute {
  noteUid: string;
  foldedKey: string;
}

export function ownAttributes(sql: Sql, noteId: number): AttributeRow[] {
  loadContent(sql, noteId);
  return sql
    .all<AttributeRow>(
      `SELECT a.uid, n.uid AS noteUid, a.type, key, value, inheritable, folded_key AS foldedKey
       FROM attributes a JOIN notes n ON n.id = note_id WHERE note_id = ? ORDER BY a.id`,
      [noteId],
    )
    .map((row) => ({ ...row, inheritable: !!row.inheritable }));
}

/** The key of the link that a relation's value is. */
export const linkOf = (value: string) => linkKey(readWikiLink(value)?.target ?? value);

/** Adds or replaces it. The caller derives the note afterwards. */
export function putAttribute(transaction: Transaction, note: NoteKey, attribute: NewAttribute): void {
  const { uid, inheritable } = attribute;
  const wasInheritable = transaction.sql.get(
    "SELECT 1 FROM attributes WHERE note_id = ? AND uid = ? AND inheritable = 1",
    [note.id, uid],
  );
  logAttribute(transaction, note, { ...attribute, inheritable: inheritable || !!wasInheritable }, false);
  insertAttribute(transaction.sql, "attributes", note.id, attribute);
}

export function insertAttribute(
  sql: Sql,
  table: "attributes" | "open_attributes",
  noteId: number,
  attribute: NewAttribute,
): void {
  const { uid, type, key, value, inheritable } = attribute;
  sql.run(
    `INSERT INTO ${table} (note_id, uid, type, key, value, inheritable, folded_key, comparable)
     VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8) ON CONFLICT DO UPDATE
     SET type = ?3, key = ?4, value = ?5, inheritable = ?6, folded_key = ?7, comparable = ?8`,
    [
      noteId,
      uid,
      type,
      key,
      value,
      Number(inheritable),
      foldKey(key),
      (type === "LABEL" ? comparableOf : linkOf)(value),
    ],
  );
}

/** The caller derives the note afterwards. */
export function dropAttribute(transaction: Transaction, note: NoteKey, attribute: NewAttribute): void {
  logAttribute(transaction, note, attribute, true);
  transaction.sql.run("DELETE FROM attributes WHERE note_id = ? AND uid = ?", [note.id, attribute.uid]);
}

export function logAttribute(
  { sql, record }: Transaction,
  note: NoteKey,
  { uid, inheritable }: NewAttribute,
  erased: boolean,
): void {
  const isTemplate = () =>
    !!sql.get("SELECT 1 FROM attributes WHERE folded_key = ? AND type = 'RELATION' AND comparable = ?", [
      TEMPLATE,
      noteName(note.uid),
    ]);
  record("attribute", `${note.uid}/${uid}`, { erased, spreads: inheritable || isTemplate() });
}
