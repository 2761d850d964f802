import { hasNewPlainText, notesCovering } from "../../../features/vault/plain-records.ts";
import { countUnencrypted } from "../../../features/vault/unencrypted.ts";
import { WAS_ENCRYPTED } from "../../../kernel/entities/fields.ts";
import { type Key, nameOf } from "../../../kernel/entities/record.ts";
import { one, type Sql } from "../../../kernel/sql/sql.ts";
import { dueProtection } from "../../../model/content/due-protection.ts";
import { setHold, UNENCRYPTED } from "../../../model/replica/pending.ts";
import { BATCH, type Outcome, type PushedRecord, type SyncRecord } from "../protocol.ts";
import { isRepeat } from "../version.ts";
import { readState } from "../versions.ts";
import { baseOf } from "./deltas.ts";
import { askForPreview } from "./pull.ts";
import { acceptLogStatus, type Round } from "./round.ts";

/** Plain text that belongs to a protected note stays on the device until that is unlocked and has encrypted it. */

const tellsNewWords = (sql: Sql, key: Key, state: SyncRecord["state"] | undefined) =>
  !!state && hasNewPlainText(sql, key, state, baseOf(sql, key));

export function mustBeEncrypted(sql: Sql, key: Key, state: SyncRecord["state"] | undefined): boolean {
  if (!sql.get("SELECT 1 FROM notes WHERE is_protected = 1") && dueProtection(sql).length === 0) return false;
  return notesCovering(sql, key).some(({ isProtected }) => isProtected) && tellsNewWords(sql, key, state);
}

/** What has to be encrypted before the server has a protected note whole, and none of it in the clear. */
export function countAwaitingKey(sql: Sql): number {
  const held = "SELECT count(*) AS count FROM pending WHERE hold = 'BLOCKED' AND reason = ?";
  const { count } = one<{ count: number }>(sql, held, [UNENCRYPTED]);
  return Math.max(count, countUnencrypted(sql));
}

/** After a pull: stops the uploads of files that have to be encrypted, and lets go of what need not be any more. */
export function reviewWithheld({ store, platform: { sql } }: Round): void {
  const held = sql.all<Key & { hold: string }>(
    "SELECT kind, uid AS id, hold FROM pending WHERE hold = 'FILE' OR (hold = 'BLOCKED' AND reason = ?)",
    [UNENCRYPTED],
  );
  const changed = held.filter((row) => mustBeEncrypted(sql, row, readState(sql, row)) === (row.hold === "FILE"));
  if (changed.length === 0) return;
  store.write(() => {
    for (const row of changed) {
      if (row.hold === "FILE") setHold(sql, row, "BLOCKED", UNENCRYPTED);
      else setHold(sql, row, null);
    }
  });
}

/**
 * A batch with no answer is sent again before the device has pulled. If a note of it has been protected meanwhile, this gives
 * its outcomes instead, as the server's versions tell them.
 */
export async function outcomesIfProtected(round: Round, records: PushedRecord[]): Promise<Outcome[] | undefined> {
  const { sql } = round.platform;
  const plain = records.filter((record) => tellsNewWords(sql, record, record.state));
  const notes = plain.flatMap((record) => notesCovering(sql, record));
  const keys = [...new Set(notes.map(({ uid }) => uid))].map((id): Key => ({ kind: "note", id }));
  const onServer = await peek(round, keys);
  const isProtected = notes.some(
    ({ uid, isProtected }) => isProtected || onServer.get(nameOf({ kind: "note", id: uid }))?.hasEnvelope,
  );
  if (!isProtected) return undefined;
  const stored = await peek(round, records);
  return records.map((record) => {
    const version = stored.get(nameOf(record))?.version ?? {};
    // It is tried again after the pull.
    return { result: isRepeat(version, record.version, round.device) ? "APPLIED" : "BLOCKED" };
  });
}

/** Looks at the server's records without storing them. */
async function peek(round: Round, wanted: Key[]) {
  const found = new Map<string, { version: SyncRecord["version"]; hasEnvelope: boolean }>();
  const keys = wanted.map(({ kind, id }) => ({ kind, id }));
  while (keys.length > 0) {
    const page = await askForPreview(round, keys.slice(0, BATCH.records));
    acceptLogStatus(round, page);
    for (const record of page.records)
      found.set(nameOf(record), {
        version: record.version,
        hasEnvelope: !!(
          record.state?.envelope ||
          record.deltas?.envelope ||
          (!record.state && record.stamps[WAS_ENCRYPTED])
        ),
      });
    keys.splice(0, page.keyCount);
  }
  return found;
}
