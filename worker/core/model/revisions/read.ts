import type { Sql } from "../../kernel/sql/sql.ts";
import { readText, type Text } from "../content/history.ts";
import type { NoteKey } from "../notes/rows.ts";
import { findRevision, type RevisionRow, storedTextOf } from "./rows.ts";

/** A revision's whole text, and when that was last changed. Nothing if it is gone or cannot be decrypted. */
export function readRevision(sql: Sql, note: NoteKey, uid: string): (Text & { time: number }) | undefined {
  const row = findRevision(sql, uid);
  if (row?.noteId !== note.id) return undefined;
  const text = readText(sql, note.uid, storedTextOf(sql, row));
  return text && { ...text, time: row.createTime };
}

/** Reads the text only if the title is encrypted with it. Empty if it cannot be decrypted. */
export function titleOfRevision(sql: Sql, row: RevisionRow): string {
  if (!row.envelopeStart) return row.title;
  return readText(sql, row.noteUid, storedTextOf(sql, row))?.title ?? "";
}
