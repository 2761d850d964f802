import { fieldKeyOf, foldKey, withKey } from "../../../contract/attribute-keys.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { createInheritance } from "../../model/attributes/inheritance.ts";
import { type NewAttribute, ownAttributes } from "../../model/attributes/rows.ts";
import { noteById, readBody } from "../../model/notes/rows.ts";
import { changeAttributes } from "../../model/write/attributes.ts";
import { rewriteNote } from "../../model/write/rewrite.ts";
import { undoRewrite } from "../views/follow.ts";
import { changesKey, type FieldRename, renamedValue } from "./rename.ts";

/** What a field's rename has done to one note. */
export interface NoteChange {
  /** One that was added has no `before`. */
  attributes: { before?: NewAttribute; after: NewAttribute }[];
  search?: { before: string; after: string };
}

const FIELDS = ["type", "key", "value", "inheritable"] as const;

const bare = ({ uid, type, key, value, inheritable }: NewAttribute): NewAttribute => ({
  uid,
  type,
  key,
  value,
  inheritable,
});

/** The note's own values as they are to be. Where another field of the old name still shows them, they are copied. */
export function renamedValues(
  transaction: Transaction,
  noteId: number,
  rename: FieldRename,
  isShared = false,
): NewAttribute[] {
  const { sql } = transaction;
  const values = withKey(ownAttributes(sql, noteId), rename.from).map((row) => renamedValue(rename, row));
  if (values.length === 0 || !changesKey(rename)) return values;
  const hasOldField = createInheritance(sql)(noteId).some(
    (row) => foldKey(fieldKeyOf(row) ?? "") === foldKey(rename.from),
  );
  return isShared || hasOldField ? values.map((value) => ({ ...value, uid: transaction.newId() })) : values;
}

/** Gives what has changed. */
export function putAttributes(transaction: Transaction, noteId: number, put: NewAttribute[]): NoteChange["attributes"] {
  const { sql } = transaction;
  const own = new Map(ownAttributes(sql, noteId).map((row) => [row.uid, bare(row)]));
  const changes = put
    .map((after) => ({ before: own.get(after.uid), after: bare(after) }))
    .filter(({ before, after }) => !before || !isSame(before, after));
  changeAttributes(transaction, noteById(sql, noteId), { put: changes.map(({ after }) => after) });
  return changes;
}

/** What has been changed since stays: a new value moves back to the old key. */
export function undoNoteChange(transaction: Transaction, noteId: number, { attributes, search }: NoteChange): void {
  const { sql } = transaction;
  const own = new Map<string, NewAttribute>(ownAttributes(sql, noteId).map((row) => [row.uid, row]));
  const put: NewAttribute[] = [];
  const drop: NewAttribute[] = [];
  for (const { before, after } of attributes) {
    const current = own.get(after.uid);
    if (!current) continue;
    if (before) put.push(reverted(before, after, current));
    else if (isSame(current, after)) drop.push(current);
  }
  changeAttributes(transaction, noteById(sql, noteId), { put, drop });
  if (search) rewriteNote(transaction, noteId, undoRewrite(search.before, search.after, readBody(sql, noteId).content));
}

const isSame = (one: NewAttribute, other: NewAttribute) => FIELDS.every((field) => one[field] === other[field]);

const reverted = (before: NewAttribute, after: NewAttribute, current: NewAttribute): NewAttribute => ({
  ...current,
  key: (current.key === after.key ? before : current).key,
  value: (current.value === after.value ? before : current).value,
  inheritable: (current.inheritable === after.inheritable ? before : current).inheritable,
});
