import { REFERENCE } from "../../../contract/attribute-keys.ts";
import { idOf, noteName } from "../../../contract/ids.ts";
import type { Relation, RelationsInput } from "../../../contract/relations.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { ownAttributes } from "../attributes/rows.ts";
import { outgoing } from "../links/resolve.ts";
import type { NoteKey, NoteRow } from "../notes/rows.ts";
import { relationValue, setValues } from "../write/attributes.ts";

/** A note's links in Memos' form. */
export function relationsBetween(
  sql: Sql,
  note: NoteKey,
  to: NoteKey[],
  from: NoteKey[],
  withSnippets: boolean,
): Relation[] {
  if (to.length + from.length === 0) return [];
  const end = (other: NoteKey) => endOf(sql, other, withSnippets);
  const self = end(note);
  const type = "REFERENCE" as const;
  return [
    ...to.map((other) => ({ memo: self, relatedMemo: end(other), type })),
    ...from.map((other) => ({ memo: end(other), relatedMemo: self, type })),
  ];
}

/** From a note to the one that it is a comment on, and from its comments to it. */
export function commentRelations(
  sql: Sql,
  note: NoteKey,
  topic: NoteKey | undefined,
  comments: NoteKey[],
  withSnippets: boolean,
): Relation[] {
  const relations = relationsBetween(sql, note, topic ? [topic] : [], comments, withSnippets);
  return relations.map((relation) => ({ ...relation, type: "COMMENT" }));
}

const endOf = (sql: Sql, { id, uid }: NoteKey, withSnippet: boolean) => ({
  name: noteName(uid),
  snippet: withSnippet
    ? one<{ snippet: string }>(sql, "SELECT snippet FROM note_facts WHERE note_id = ?", [id]).snippet
    : "",
});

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
  const linked = new Set([note, ...outgoing(sql, { id: note.authorId }, note)].map(({ uid }) => noteName(uid)));
  const isNew = (name: string) => !linked.has(name);
  const values = named.filter((name) => references.includes(name) || isNew(name));
  // Those that name a title came from front matter, and a client has never seen them in that form.
  values.push(...references.filter((value) => value.startsWith("[[")));
  setValues(transaction, note, { type: "RELATION", key: REFERENCE, values });
}
