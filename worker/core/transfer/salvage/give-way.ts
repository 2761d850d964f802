import { randomId } from "../../../contract/ids.ts";
import type { Key } from "../../kernel/entities/record.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import { remainingTextOf } from "../../model/content/salvage.ts";
import { findPending, setBase } from "../../model/replica/pending.ts";
import { findVersion, NO_HISTORY, storeVersion } from "../../model/replica/versions.ts";
import { insertRow } from "./read-rows.ts";

/** Sync must not take a stand-in for the record that it replaces, which another replica may have whole. */

export function giveWayToOtherReplicas(sql: Sql, standIns: { noteIds: number[]; attachmentIds: number[] }): void {
  const uidOf = (table: string, id: number) =>
    sql.get<{ uid: string }>(`SELECT uid FROM ${table} WHERE id = ?`, [id])?.uid;
  for (const id of new Set(standIns.noteIds)) {
    const uid = uidOf("notes", id);
    if (uid && forgetHistory(sql, { kind: "note", id: uid })) keepAsRevision(sql, id);
  }
  for (const id of standIns.attachmentIds) {
    const uid = uidOf("attachments", id);
    if (uid) forgetHistory(sql, { kind: "attachment", id: uid });
  }
  // A device that finds its server's history gone compares, and gives back what is lost.
  sql.run("DELETE FROM runs");
}

/** Says whether the record is synced. */
function forgetHistory(sql: Sql, key: Key): boolean {
  const row = findVersion(sql, key);
  if (!row) return false;
  // One with unsent changes merges as if it had no base, which keeps the lines of both. Any version covers an empty one.
  if (findPending(sql, key)) setBase(sql, key, undefined);
  else storeVersion(sql, key, { ...row, ...NO_HISTORY, source: null });
  return true;
}

/** The version that wins may be older, so the stand-in's words stay in the history. */
function keepAsRevision(sql: Sql, noteId: number): void {
  const text = remainingTextOf(sql, noteId);
  if (!text) return;
  const { time } = one<{ time: number }>(sql, "SELECT update_time AS time FROM notes WHERE id = ?", [noteId]);
  const uid = randomId();
  insertRow(sql, "revisions", { uid, note_id: noteId, ...text, create_time: time, end_time: time });
  storeVersion(sql, { kind: "revision", id: uid }, { version: { [uid]: 1 }, stamps: {} });
}
