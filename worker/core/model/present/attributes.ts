import type { Attribute } from "../../../contract/attributes.ts";
import { noteName } from "../../../contract/ids.ts";
import type { Reader } from "../../kernel/actor.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { createInheritance } from "../attributes/inheritance.ts";
import { type AttributeRow, linkOf } from "../attributes/rows.ts";
import { follow } from "../links/resolve.ts";
import { noteRef } from "../notes/refs.ts";
import type { NoteRow } from "../notes/rows.ts";

type Holder = Pick<NoteRow, "id" | "uid" | "authorId">;

export function presentAttribute(
  sql: Sql,
  note: Holder,
  row: AttributeRow,
  reader: Reader = { id: note.authorId },
): Attribute {
  const { type, key, value, inheritable } = row;
  const found = type === "RELATION" ? follow(sql, reader, note.authorId, linkOf(value)) : undefined;
  const target = found && noteRef(sql, found.id);
  return {
    name: `${noteName(row.noteUid)}/attributes/${row.uid}`,
    type,
    key,
    value: target?.name ?? value,
    inheritable,
    inherited: row.noteUid !== note.uid,
    target,
  };
}

/** Other readers get nothing that is inherited, and no relation to a note that they may not read: both tell of other notes. */
export function presentAttributes(sql: Sql, reader: Reader, note: Holder, rows: AttributeRow[]): Attribute[] {
  const all = rows.map((row) => presentAttribute(sql, note, row, reader));
  return reader.id === note.authorId
    ? all
    : all.filter(({ inherited, type, target }) => !inherited && (type === "LABEL" || target));
}

export const attributesOf = (sql: Sql, note: Holder, reader: Reader = { id: note.authorId }): Attribute[] =>
  presentAttributes(sql, reader, note, createInheritance(sql)(note.id));
