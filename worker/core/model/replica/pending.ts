import type { Key, State } from "../../kernel/entities/record.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { forgetVersion, type History } from "./versions.ts";

/** The records that differ from the server's. One with no row here is as the server had it at its version. */

export type Snapshot = History & { state: State | null };
export type Hold = "STALE" | "REVERT" | "BLOCKED" | "FILE" | "REFUSED";

/** The reason of a `REVERT` that the person asked for. */
export const WITHDRAWN = "withdrawn";

/** The reason of a `BLOCKED` record whose plain text belongs to a protected note. */
export const UNENCRYPTED = "unencrypted";

export interface Pending {
  isSent: number;
  wasSent: number;
  hold: Hold | null;
  /** Of the last hold. */
  reason: string;
  /** The id of the note that it was erased or changed with. It waits for what becomes of that. */
  cause: string | null;
  base: string | null;
  sent: string | null;
}

export const findPending = (sql: Sql, { kind, id }: Key) =>
  sql.get<Pending>(
    "SELECT is_sent AS isSent, was_sent AS wasSent, hold, reason, cause, base, sent FROM pending WHERE kind = ? AND uid = ?",
    [kind, id],
  );

export const snapshotOf = (json: string | null): Snapshot | undefined => (json ? JSON.parse(json) : undefined);
export const jsonOf = ({ version, stamps, state }: Snapshot) => JSON.stringify({ version, stamps, state });

/** It waits to be sent, and builds on `base`. */
export function setBase(sql: Sql, { kind, id }: Key, base: Snapshot | undefined, cause: string | null = null): void {
  sql.run(
    `INSERT INTO pending (kind, uid, base, cause) VALUES (?1, ?2, ?3, ?4)
     ON CONFLICT DO UPDATE SET base = ?3, cause = ?4, hold = NULL, is_sent = 0, sent = NULL`,
    [kind, id, base ? jsonOf(base) : null, cause],
  );
}

export function setHold(sql: Sql, { kind, id }: Key, hold: Hold | null, reason = ""): void {
  sql.run("UPDATE pending SET hold = ?, reason = ?, is_sent = 0, sent = NULL WHERE kind = ? AND uid = ?", [
    hold,
    reason,
    kind,
    id,
  ]);
}

/** Lets go of the records whose note is back, or whose note's erasure is no longer pending, and gives them. */
export const releaseFromCauses = (sql: Sql) =>
  sql.all<Key & Pick<Pending, "base">>(
    `UPDATE pending SET cause = NULL
     WHERE cause IS NOT NULL AND (EXISTS (SELECT 1 FROM notes WHERE uid = pending.cause)
       OR NOT EXISTS (SELECT 1 FROM pending erasure WHERE erasure.kind = 'note' AND erasure.uid = pending.cause))
     RETURNING kind, uid AS id, base`,
  );

export function sendFirst(sql: Sql, { kind, id }: Key): void {
  sql.run("UPDATE pending SET id = (SELECT min(id) - 1 FROM pending) WHERE kind = ? AND uid = ?", [kind, id]);
}

export const dropPending = (sql: Sql, { kind, id }: Key) =>
  sql.run("DELETE FROM pending WHERE kind = ? AND uid = ?", [kind, id]);

/** As if the device had never had it. */
export function forget(sql: Sql, key: Key): void {
  dropPending(sql, key);
  forgetVersion(sql, key);
}

/** For a record that has been encrypted: its earlier states go, and it merges as one with no base. */
export function blankBase(sql: Sql, { kind, id }: Key): void {
  sql.run(
    "UPDATE pending SET base = json_set(base, '$.state', NULL), sent = NULL, is_sent = 0 WHERE kind = ? AND uid = ?",
    [kind, id],
  );
}
