import { REFERENCE } from "../../contract/attribute-keys.ts";
import { idOf, noteName } from "../../contract/ids.ts";
import type { Relation, RelationsInput } from "../../contract/relations.ts";
import { linkOf, ownAttributes } from "../attributes/rows.ts";
import { relationValue, setValues } from "../attributes/write.ts";
import type { NoteKey, NoteRow } from "../notes/rows.ts";
import { one, type Sql } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";
import { outgoing, resolveLink } from "./resolve.ts";

/** A note's links in Memos' form. */
export function relationsBetween(
  sql: Sql,
  note: NoteKey,
  to: NoteKey[],
  from: NoteKey[],
  withSnippets: boolean,
): Relation[] {
  if (to.length + from.length === 0) return [];
  const end = ({ id, uid }: NoteKey) => ({
    name: noteName(uid),
    snippet: withSnippets
      ? one<{ snippet: string }>(sql, "SELECT snippet FROM note_facts WHERE note_id = ?", [id]).snippet
      : "",
  });
  const [self, type] = [end(note), "REFERENCE" as const];
  return [
    ...to.map((other) => ({ memo: self, relatedMemo: end(other), type })),
    ...from.map((other) => ({ memo: end(other), relatedMemo: self, type })),
  ];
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
  const linked = new Set([note.id, ...outgoing(sql, note).map(({ id }) => id)]);
  const isNew = (name: string) => !linked.has(resolveLink(sql, note.authorId, linkOf(name)) ?? 0);
  const values = named.filter((name) => references.includes(name) || isNew(name));
  // Those that name a title came from front matter, and a client has never seen them in that form.
  values.push(...references.filter((value) => value.startsWith("[[")));
  setValues(transaction, note, { type: "RELATION", key: REFERENCE, values });
}
