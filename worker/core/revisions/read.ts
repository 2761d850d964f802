import { noteName } from "../../contract/ids.ts";
import type { NoteKey } from "../notes/rows.ts";
import type { Sql } from "../store/sql.ts";
import { type StoredText, type Text, textOfRevision } from "./text.ts";

/** A revision's whole text, and when that was last changed. Nothing if it is gone or cannot be decrypted. */
export function readRevision(sql: Sql, note: NoteKey, uid: string): (Text & { time: number }) | undefined {
  const row = sql.get<StoredText & { time: number }>(
    "SELECT title, content, envelope, create_time AS time FROM revisions WHERE uid = ? AND note_id = ?",
    [uid, note.id],
  );
  const text = row && textOfRevision(sql, noteName(note.uid), row);
  return text && { ...text, time: row.time };
}
