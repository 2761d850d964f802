import type { Sql } from "../../kernel/sql/sql.ts";
import { readText, readTitle, type Text } from "../content/history.ts";
import type { NoteKey } from "../notes/rows.ts";
import { findRevision, type RevisionRow, storedStartOf, storedTextOf } from "./rows.ts";

/** A revision's whole text, and when that was last changed. Nothing if it is gone or cannot be decrypted. */
export function readRevision(sql: Sql, note: NoteKey, uid: string): (Text & { time: number }) | undefined {
  const row = findRevision(sql, uid);
  if (row?.noteId !== note.id) return undefined;
  const text = readText(sql, note.uid, storedTextOf(sql, row));
  return text && { ...text, time: row.createTime };
}

/** Empty if it cannot be decrypted. */
export function titleOfRevision(sql: Sql, row: RevisionRow): string {
  return readTitle(sql, row.noteUid, storedStartOf(row), () => storedTextOf(sql, row)) ?? "";
}
