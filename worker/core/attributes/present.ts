import type { Attribute } from "../../contract/attributes.ts";
import { noteName } from "../../contract/ids.ts";
import { resolveLink } from "../links/resolve.ts";
import { noteRef } from "../notes/refs.ts";
import type { NoteRow } from "../notes/rows.ts";
import type { Sql } from "../store/sql.ts";
import { createInheritance } from "./inheritance.ts";
import { type AttributeRow, linkOf } from "./rows.ts";

type Holder = Pick<NoteRow, "id" | "uid" | "authorId">;

export function presentAttribute(sql: Sql, note: Holder, row: AttributeRow): Attribute {
  const { type, key, value, inheritable } = row;
  const targetId = type === "RELATION" ? resolveLink(sql, note.authorId, linkOf(value)) : undefined;
  const target = targetId === undefined ? undefined : noteRef(sql, targetId);
  return {
    name: `${noteName(row.noteUid)}/attributes/${row.uid}`,
    ...{ type, key, value: target?.name ?? value, inheritable },
    inherited: row.noteUid !== note.uid,
    target,
  };
}

export const attributesOf = (sql: Sql, note: Holder): Attribute[] =>
  createInheritance(sql)(note.id).map((row) => presentAttribute(sql, note, row));
