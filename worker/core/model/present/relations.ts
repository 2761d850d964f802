import { noteName } from "../../../contract/ids.ts";
import type { Relation } from "../../../contract/relations.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import type { NoteKey } from "../notes/rows.ts";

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
