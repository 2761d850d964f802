import type { Entity } from "../../../contract/events.ts";
import { holderOf, noteName } from "../../../contract/ids.ts";
import { type Message, message } from "../../../contract/message.ts";
import type { Key } from "../../kernel/entities/record.ts";
import { withoutFlush } from "../../kernel/sql/flush.ts";
import { readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { isDamage } from "../../kernel/sql/tolerant-sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { Stores } from "../../kernel/stores.ts";
import { damageChanged } from "../../model/checksums/hooks.ts";
import { knownDamagedRecords, markDamagedRows, renewChecksums } from "../../model/checksums/records.ts";
import { addMissingChecksums, damagedIn, START, sliceAfter } from "../../model/checksums/scan.ts";
import { storedOf } from "../../model/content/access.ts";
import { LABEL } from "../../model/notes/refs.ts";
import { findRevision, recordRevision } from "../../model/revisions/rows.ts";

const LABEL_LENGTH = 60;
const DONE = "done";

const NOTE = `SELECT n.author_id AS ownerId, n.uid, substr(${LABEL}, 1, ${LABEL_LENGTH}) AS label FROM notes n`;

/** Its owner, and the id and the label by which it is known. */
function subjectOf(sql: Sql, { kind, id }: Key) {
  const get = (query: string, uid = id) =>
    storedOf(sql).get<{ ownerId: number; uid: string; label: string | null }>(query, [uid]);
  if (kind === "note") return get(`${NOTE} WHERE n.uid = ?`);
  if (kind === "revision") return get(`${NOTE} WHERE n.id = (SELECT note_id FROM revisions WHERE uid = ?)`);
  if (kind === "view") return get("SELECT author_id AS ownerId, uid, title AS label FROM views WHERE uid = ?");
  return get("SELECT id AS ownerId, username AS uid, NULL AS label FROM users WHERE uid = ?", holderOf(id));
}

export const ownedBy = (sql: Sql, keys: Key[], ownerId: number) =>
  keys.filter((key) => subjectOf(sql, key)?.ownerId === ownerId);

/** One user's, or everyone's. */
export function knownDamagedTexts(sql: Sql, ownerId?: number): Key[] {
  const keys = knownDamagedRecords(storedOf(sql));
  return ownerId === undefined ? keys : ownedBy(sql, keys, ownerId);
}

/** Anyone but its owner learns only its id, because an admin may not read every note. */
export function describeDamage(sql: Sql, key: Key, readerId?: number): Message {
  const subject = subjectOf(sql, key);
  const uid = subject?.uid ?? key.id;
  const label = subject?.ownerId === readerId && subject?.label;
  const name = label || (key.kind === "note" || key.kind === "revision" ? noteName(uid) : uid);
  if (key.kind === "note") return message("check.note-damaged", "The text of the note “{name}” is damaged.", { name });
  if (key.kind === "revision")
    return message("check.revision-damaged", "An earlier version of the note “{name}” is damaged.", { name });
  if (key.kind === "view") return message("check.view-damaged", "The view “{name}” is damaged.", { name });
  if (key.kind === "setting")
    return message("check.settings-damaged", "The settings of “{name}” are damaged.", { name });
  return message("check.key-damaged", "A key to the protected notes of “{name}” is damaged.", { name });
}

/** Remembers the damage, and tells the tabs and sync of it. */
export function reportDamage({ platform, store }: Pick<Stores, "platform" | "store">, keys: Key[]): void {
  if (keys.length === 0) return;
  store.write((transaction) => {
    for (const key of keys) {
      markDamagedRows(transaction.sql, key);
      announce(transaction, key);
    }
  });
  if (!platform.server) return;
  for (const key of keys) platform.reportError(describeDamage(platform.sql, key).text);
}

/** From here on, the texts count as whole just as they are. */
export function acceptDamage(transaction: Transaction, ownerId?: number): void {
  const sql = storedOf(transaction.sql);
  for (const key of knownDamagedTexts(sql, ownerId)) {
    renewChecksums(sql, key);
    announce(transaction, key);
  }
}

function announce(transaction: Transaction, key: Key): void {
  try {
    logUnchanged(transaction, key);
  } catch (error) {
    // Sync reads a record that is logged. One that damage has made unreadable must not keep the others from being reported.
    if (error instanceof SyntaxError || isDamage(error)) return;
    throw error;
  }
  for (const handler of transaction.handlersOf(damageChanged)) handler(transaction, key);
}

/** An entry in the log that changes nothing is no edit, but those who follow the log look at the record again. */
function logUnchanged(transaction: Transaction, { kind, id }: Key): void {
  const { sql, record } = transaction;
  const hints = { isQuiet: true };
  const revision = kind === "revision" && findRevision(sql, id);
  if (revision) recordRevision(transaction, revision.noteId, id, hints);
  else if (kind === "note") sql.run("UPDATE notes SET clock = ? WHERE uid = ?", [record("note", id, hints), id]);
  else record(kind as Entity, id, hints);
}

/** Goes through an upgraded, restored or salvaged database once. It finds the damaged rows, and gives the others a checksum. */
export function scanOnce(stores: Pick<Stores, "platform" | "store">): boolean {
  const { sql } = stores.platform;
  const position = readMeta(sql, "checksumPosition");
  if (position === DONE) return false;
  const slice = sliceAfter(sql, position ? JSON.parse(position) : START);
  if (slice) reportDamage(stores, damagedIn(sql, slice));
  withoutFlush(sql, () =>
    stores.store.write(() => {
      if (slice) addMissingChecksums(sql, slice);
      writeMeta(sql, "checksumPosition", slice ? JSON.stringify(slice.end) : DONE);
    }),
  );
  return !!slice;
}
