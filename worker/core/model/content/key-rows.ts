import { z } from "zod";
import { Id } from "../../../contract/wire.ts";
import { listOf, Seconds } from "../../kernel/entities/schemas.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { userById } from "../users/users.ts";
import { FORMAT } from "./envelope.ts";

/** Each of them can cost an unlock one more derivation. */
export const MAX_KEYS = 20;

const Base64 = z.base64().max(200);

/** Argon2id's memory in KiB, and its passes. The limits keep an archive or a server from stalling a device. */
export const KeyCost = z.object({
  memory: z
    .int()
    .min(8)
    .max(256 * 1024),
  passes: z.int().min(1).max(10),
});
export type KeyCost = z.infer<typeof KeyCost>;

/** A data key as it is stored, synced and exported: wrapped, and never bare. */
export const Wrappings = z.object({
  format: z.literal(FORMAT),
  createTime: Seconds,
  byPassphrase: KeyCost.extend({ salt: z.base64().length(24), wrapped: Base64 }),
  byRecoveryKey: Base64,
  /** By the user's other data keys, so that one passphrase opens them all. */
  byKeys: listOf(z.object({ uid: Id, wrapped: Base64 })),
  /** Its import was undone. It is not erased, because a device that is offline may have notes that need it. */
  isRetired: z.literal(true).optional(),
});
export type Wrappings = z.infer<typeof Wrappings>;

export const StoredKey = Wrappings.extend({ id: Id });
export type StoredKey = z.infer<typeof StoredKey>;

/** Oldest first. A retired key counts only while a note is encrypted with it. */
export const keysOf = (sql: Sql, userId: number) =>
  allKeysOf(sql, userId).filter(({ id, isRetired }) => !isRetired || isUsedBy(sql, userId, id, NOTE_TEXTS));

/** A row that damage has made unreadable is left out, until sync replaces it. */
export const allKeysOf = (sql: Sql, userId: number): StoredKey[] =>
  sql
    .all<{ id: string; wrappings: string }>(
      "SELECT uid AS id, wrappings FROM vault_keys WHERE user_id = ? AND json_valid(wrappings) ORDER BY wrappings ->> 'createTime', uid",
      [userId],
    )
    .map(({ id, wrappings }) => ({ id, ...JSON.parse(wrappings) }));

export function writeKey({ sql, record }: Transaction, userId: number, { id, ...wrappings }: StoredKey): void {
  record("vaultKey", `${userById(sql, userId).uid}/${id}`);
  sql.run("INSERT OR REPLACE INTO vault_keys VALUES (?, ?, ?)", [userId, id, JSON.stringify(wrappings)]);
}

export function eraseKey({ sql, record }: Transaction, userId: number, id: string): void {
  record("vaultKey", `${userById(sql, userId).uid}/${id}`, { erased: true });
  sql.run("DELETE FROM vault_keys WHERE user_id = ? AND uid = ?", [userId, id]);
}

/** Queries for the `envelope`s of the user `?1`. */
const NOTE_TEXTS = [
  "SELECT envelope FROM notes n CROSS JOIN note_envelopes e ON e.note_id = n.id WHERE n.author_id = ?1 AND n.is_protected = 1",
  "SELECT edit AS envelope FROM unmerged_edits e CROSS JOIN notes n ON n.id = e.note_id WHERE n.author_id = ?1",
];
const PARTS = [
  "SELECT envelope FROM notes n CROSS JOIN revisions r ON r.note_id = n.id WHERE n.author_id = ?1",
  "SELECT envelope FROM attachments WHERE author_id = ?1",
];

const isUsedBy = (sql: Sql, userId: number, keyId: string, queries: string[]) =>
  queries.some((query) =>
    sql.get(`SELECT 1 FROM (${query}) WHERE substr(envelope, instr(envelope, '.'), length(?2)) = ?2`, [
      userId,
      `.${keyId}.`,
    ]),
  );

export function retireKeyIfUnused(transaction: Transaction, userId: number, id: string): void {
  const { sql } = transaction;
  const key = allKeysOf(sql, userId).find((stored) => stored.id === id);
  if (key && !isUsedBy(sql, userId, id, [...NOTE_TEXTS, ...PARTS]))
    writeKey(transaction, userId, { ...key, isRetired: true });
}
