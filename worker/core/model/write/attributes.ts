import { foldKey, isReadOnly } from "../../../contract/attribute-keys.ts";
import type { AttributeInput } from "../../../contract/attributes.ts";
import { ApiError } from "../../../contract/errors.ts";
import { idOf, noteName } from "../../../contract/ids.ts";
import { MAX_ATTRIBUTES } from "../../../contract/limits.ts";
import { readWikiLink } from "../../../contract/markdown/wiki-links.ts";
import { message } from "../../../contract/message.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import {
  dropAttribute,
  linkOf,
  logAttribute,
  type NewAttribute,
  ownAttributes,
  putAttribute,
} from "../attributes/rows.ts";
import { requireOpen } from "../content/clear.ts";
import { isProtected } from "../content/rows.ts";
import { deriveNote } from "../derived/derive.ts";
import { resolveLink } from "../links/resolve.ts";
import { findReadable } from "../notes/readable-notes.ts";
import { findNote, type NoteKey, type NoteRow, noteById, readBody } from "../notes/rows.ts";
import { attributesOf } from "../present/attributes.ts";
import { contentsOf, sealNote } from "./seal-note.ts";

/** A note is found by its attributes, so it is derived again. Its etag stays: they are entities of their own. */
export function changeAttributes(
  transaction: Transaction,
  note: NoteKey,
  { put = [], drop = [] }: { put?: NewAttribute[]; drop?: NewAttribute[] },
): void {
  const { sql } = transaction;
  if (put.length + drop.length === 0) return;
  if (isProtected(sql, note.id)) {
    changeSealed(transaction, noteById(sql, note.id), put, drop);
    return;
  }
  for (const attribute of drop) dropAttribute(transaction, note, attribute);
  for (const attribute of put) putAttribute(transaction, note, attribute);
  if (sql.get("SELECT 1 FROM attributes WHERE note_id = ? LIMIT 1 OFFSET ?", [note.id, MAX_ATTRIBUTES]))
    throw tooMany();
  deriveNote(transaction, note.id, readBody(sql, note.id));
}

const tooMany = () =>
  new ApiError(
    "invalid",
    message("note.too-many-attributes", "A note may have {limit} attributes at most.", { limit: MAX_ATTRIBUTES }),
  );

function changeSealed(transaction: Transaction, note: NoteRow, put: NewAttribute[], drop: NewAttribute[]): void {
  const { sql } = transaction;
  requireOpen(sql, note);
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
  if (attributes.size > MAX_ATTRIBUTES) throw tooMany();
  sealNote(transaction, note, contentsOf(readBody(sql, note.id), [...attributes.values()]));
}

/** Gives a note exactly these values for a key. A changed value keeps its attribute, and so its place and its reach. */
export function setValues(
  transaction: Transaction,
  note: NoteKey,
  { type, key, values }: Pick<AttributeInput, "type" | "key"> & { values: string[] },
): void {
  requireOpen(transaction.sql, noteById(transaction.sql, note.id));
  const present = ownAttributes(transaction.sql, note.id).filter(
    (row) => row.type === type && row.foldedKey === foldKey(key),
  );
  const spare = present.filter(({ value }) => !values.includes(value));
  const put = [...new Set(values)]
    .filter((value) => !present.some((row) => row.value === value))
    .map((value) => ({ uid: transaction.newId(), type, key, inheritable: false, ...spare.shift(), value }));
  changeAttributes(transaction, note, { put, drop: spare });
}

/** A relation's value as it is stored: by id, or as a wiki link if no note has that title yet. */
export function relationValue(sql: Sql, { authorId }: NoteRow, value: string): string {
  if (readWikiLink(value)?.raw === value) {
    const id = resolveLink(sql, authorId, linkOf(value));
    return id === undefined ? value : noteName(noteById(sql, id).uid);
  }
  const target = findNote(sql, { id: authorId }, idOf(value)) ?? findReadable(sql, { id: authorId }, idOf(value));
  if (target) return noteName(target.uid);
  throw new ApiError(
    "invalid",
    message("attribute.needs-note", 'A relation needs a note, as {form} or [[Title]], and "{value}" is none.', {
      form: "memos/{id}",
      value: value.slice(0, 100),
    }),
  );
}

export function requireWritable(sql: Sql, note: NoteRow): void {
  requireOpen(sql, note);
  if (isReadOnly({ attributes: attributesOf(sql, note) })) {
    throw new ApiError(
      "precondition",
      message("note.read-only", "This note is read-only. Take its readOnly label off to change it."),
    );
  }
}

export function requireAttribute(sql: Sql, note: NoteRow, uid: string) {
  requireOpen(sql, note);
  const attribute = ownAttributes(sql, note.id).find((row) => row.uid === uid);
  if (!attribute)
    throw new ApiError(
      "notFound",
      message("attribute.not-found", 'Attribute "{id}" was not found on this note.', { id: uid.slice(0, 100) }),
    );
  return attribute;
}
