import type { Key } from "../../kernel/entities/record.ts";
import type { Services } from "../../kernel/services.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { on } from "../../kernel/store/hooks.ts";
import { dueProtection, protectLater } from "../../model/content/due-protection.ts";
import { hasOverlay } from "../../model/content/overlay.ts";
import {
  afterPull,
  type Outgoing,
  type Preview,
  recordRevived,
  roundEnded,
  tombstoneStamp,
  withholding,
} from "../../model/replica/hooks.ts";
import { forgetSentMerges, hasSentMerges } from "./merged-edits.ts";
import { hasNewPlainText, notesCovering } from "./plain-records.ts";
import { countUnencrypted } from "./unencrypted.ts";
import { vaultOf } from "./vault.ts";

/** Plain text that belongs to a protected note stays on the device until that is unlocked and has encrypted it. */

/** The only stamp of a tombstone, if the record was encrypted. An edit that beats the erasure has to be encrypted too. */
const WAS_ENCRYPTED = "envelope";

export const vaultSyncHooks = [
  on(withholding, {
    withholds: mustBeEncrypted,
    wouldWithhold: isAnyProtected,
    countWaiting: countUnencrypted,
    isLocked: (sql) => !hasOverlay(sql),
    settle,
  }),
  on(afterPull, { isDue: hasSentMerges, run: ({ sql }) => forgetSentMerges(sql) }),
  on(roundEnded, (services, userId) => vaultOf(services).sessionFor(userId)?.upkeep.resumeCheck()),
  on(tombstoneStamp, (erased) => (erased.envelope ? WAS_ENCRYPTED : undefined)),
  on(recordRevived, (transaction, { kind, id }, { userId, state, tombstone }) => {
    const losesProtection = kind === "note" && tombstone.stamps[WAS_ENCRYPTED] && !state.envelope;
    if (losesProtection) protectLater(transaction, userId, id);
  }),
];

const tellsNewWords = (sql: Sql, { key, state, onServer }: Outgoing) => hasNewPlainText(sql, key, state, onServer());

function mustBeEncrypted(sql: Sql, change: Outgoing): boolean {
  if (!sql.get("SELECT 1 FROM notes WHERE is_protected = 1") && dueProtection(sql).length === 0) return false;
  return notesCovering(sql, change.key).some(({ isProtected }) => isProtected) && tellsNewWords(sql, change);
}

/** Whether a note that covers any of this plain text is protected, here or on the server. */
async function isAnyProtected(
  sql: Sql,
  changes: Outgoing[],
  preview: (keys: Key[]) => AsyncIterable<Preview>,
): Promise<boolean> {
  const plain = changes.filter((change) => tellsNewWords(sql, change));
  const notes = plain.flatMap(({ key }) => notesCovering(sql, key));
  if (notes.some(({ isProtected }) => isProtected)) return true;

  const uids = new Set(notes.map(({ uid }) => uid));
  for await (const record of preview([...uids].map((id) => ({ kind: "note", id })))) {
    if (record.kind === "note" && uids.has(record.id) && isEncrypted(record)) return true;
  }
  return false;
}

function isEncrypted({ state, deltas, stamps }: Preview): boolean {
  if (!state) return !!stamps[WAS_ENCRYPTED];
  return !!(state.envelope || deltas?.envelope);
}

async function settle(services: Services, userId: number): Promise<boolean> {
  const vault = vaultOf(services);
  await vault.settled();
  return !!vault.unlockedFor(userId);
}
