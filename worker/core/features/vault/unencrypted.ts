import type { Change } from "../../../contract/events.ts";
import { deleteMeta, readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { keysOf } from "../../model/content/key-rows.ts";
import { protectedNotesAffectedBy, withPlainParts } from "./plain-parts.ts";

/*
 * What another device sent before it learnt that a note is protected is plain on the server, until a device with the key encrypts
 * it. Looking at every protected note for that would be too slow for a status, so the notes are listed as sync brings such things.
 */

const META_KEY = "unencryptedNotes";

/** Row ids. */
export const listedAsUnencrypted = (sql: Sql): number[] => JSON.parse(readMeta(sql, META_KEY) ?? "[]");

function storeList(sql: Sql, ids: number[]): void {
  if (ids.length > 0) writeMeta(sql, META_KEY, JSON.stringify(ids));
  else deleteMeta(sql, META_KEY);
}

export function listUnencrypted({ sql, origin: { isSync, actorId } }: Transaction, changes: Change[]): void {
  if (!isSync || actorId === undefined || keysOf(sql, actorId).length === 0) return;
  const candidates = new Set([...listedAsUnencrypted(sql), ...protectedNotesAffectedBy(sql, actorId, changes)]);
  storeList(sql, withPlainParts(sql, [...candidates], []));
}

/** For a note of which all has been encrypted that can be. */
export function unlistUnencrypted(sql: Sql, noteId: number): void {
  const rest = listedAsUnencrypted(sql).filter((id) => id !== noteId);
  storeList(sql, rest);
}

/** The protected notes that have a plain edit, version, file or child. */
export function countUnencrypted(sql: Sql): number {
  const listed = listedAsUnencrypted(sql);
  const edited = sql.all<{ id: number }>(
    "SELECT note_id AS id FROM unmerged_edits WHERE edit GLOB '{*' OR base GLOB '{*'",
  );
  const withParts = listed.length > 0 ? withPlainParts(sql, listed, []) : [];
  return new Set([...edited.map(({ id }) => id), ...withParts]).size;
}
