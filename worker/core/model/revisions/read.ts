import type { Sql } from "../../kernel/sql/sql.ts";
import { readText, type Text } from "../content/history.ts";
import type { NoteKey } from "../notes/rows.ts";
import { findRevision, storedTextOf } from "./rows.ts";

/** A revision's whole text, and when that was last changed. Nothing if it is gone or cannot be decrypted. */
export function readRevision(sql: Sql, note: NoteKey, uid: string): (Text & { time: number }) | undefined {
  const row = findRevision(sql, uid);
  if (row?.noteId !== note.id) return undefined;
  const text = readText(sql, note.uid, storedTextOf(sql, row));
  return text && { ...text, time: row.createTime };
}
