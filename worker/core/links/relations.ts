import { REFERENCE } from "../../contract/attribute-keys.ts";
import { idOf, noteName } from "../../contract/ids.ts";
import type { Relation, RelationsInput } from "../../contract/relations.ts";
import { linkOf, ownAttributes } from "../attributes/rows.ts";
import { relationValue, setValues } from "../attributes/write.ts";
import type { NoteRow } from "../notes/rows.ts";
import { one, type Sql } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";
import { incoming, type Linkable, outgoingIds, resolveLink } from "./resolve.ts";

/** Links in Memos' form. A note carries so many in each direction, and its relations route has them all. */
const ON_A_NOTE = 100;

export function relationsBetween(
  sql: Sql,
  noteId: number,
  to: number[],
  from: number[],
  withSnippets: boolean,
): Relation[] {
  if (to.length + from.length === 0) return [];
  const snippet = withSnippets ? "(SELECT snippet FROM note_facts WHERE note_id = id)" : "''";
  const query = `SELECT 'memos/' || uid AS name, ${snippet} AS snippet FROM notes WHERE id = ?`;
  const end = (id: number) => one<Relation["memo"]>(sql, query, [id]);
  const [self, type] = [end(noteId), "REFERENCE" as const];
  return [
    ...to.map((id) => ({ memo: self, relatedMemo: end(id), type })),
    ...from.map((id) => ({ memo: end(id), relatedMemo: self, type })),
  ];
}

export function someRelations(sql: Sql, note: Linkable, withSnippets: boolean): Relation[] {
  const from = incoming(sql, note, ON_A_NOTE).map(({ id }) => id);
  return relationsBetween(sql, note.id, outgoingIds(sql, note, ON_A_NOTE), from, withSnippets);
}

/**
 * Replaces the references that were set this way. Clients send back what they read, so a link that the
 * text or another relation makes is not stored again, where it would outlive its cause.
 */
export function setReferences(transaction: Transaction, note: NoteRow, relations: RelationsInput): void {
  const { sql } = transaction;
  const named = relations.flatMap(({ relatedMemo, related_memo, type }) =>
    type === "COMMENT" ? [] : relationValue(sql, note, noteName(idOf((relatedMemo ?? related_memo)?.name ?? ""))),
  );
  const own = ownAttributes(sql, note.id).filter(({ type }) => type === "RELATION");
  const references = own.filter(({ foldedKey }) => foldedKey === REFERENCE).map(({ value }) => value);
  const linked = new Set([note.id, ...outgoingIds(sql, note)]);
  const isNew = (name: string) => !linked.has(resolveLink(sql, note.authorId, linkOf(name)) ?? 0);
  const values = named.filter((name) => references.includes(name) || isNew(name));
  // Those that name a title came from front matter, and a client has never seen them in that form.
  values.push(...references.filter((value) => value.startsWith("[[")));
  setValues(transaction, note, { type: "RELATION", key: REFERENCE, values });
}
