import type { Transaction } from "../../kernel/store/store.ts";
import { eraseRevision, lengthOf, type RevisionRow, SELECT_REVISIONS, SLICE_CHARACTERS } from "./rows.ts";

const HOUR = 60 * 60;
const DAY = 24 * HOUR;

/** From each age on, a note keeps one revision, the oldest, for each span of time. */
const TIERS = [
  { age: DAY, span: HOUR },
  { age: 7 * DAY, span: DAY },
  { age: 90 * DAY, span: 7 * DAY },
  { age: 365 * DAY, span: 30 * DAY },
];

export const firstReview = (now: number) => now + DAY;

/** Looks at some revisions that have reached a new tier, and says whether more may be due. */
export function thinRevisions(transaction: Transaction): boolean {
  const due = transaction.sql.all<RevisionRow>(`${SELECT_REVISIONS} WHERE r.review_time <= ? LIMIT 100`, [
    transaction.now,
  ]);
  // Sync reads each one that changes.
  let characters = 0;
  for (const row of due) {
    review(transaction, row);
    characters += lengthOf(row);
    if (characters >= SLICE_CHARACTERS) break;
  }
  return due.length > 0;
}

function review(transaction: Transaction, row: RevisionRow): void {
  const { sql, now } = transaction;
  const { id, noteId, endTime } = row;
  const tier = TIERS.findLastIndex(({ age }) => now - endTime >= age);
  const span = TIERS[tier]?.span ?? 1;
  const next = TIERS[tier + 1];
  const spanStart = endTime - (endTime % span);
  const older = "SELECT 1 FROM revisions WHERE note_id = ? AND (end_time, id) < (?, ?) AND end_time >= ?";
  if (sql.get(older, [noteId, endTime, id, spanStart])) eraseRevision(transaction, row);
  else if (next) sql.run("UPDATE revisions SET review_time = ? WHERE id = ?", [endTime + next.age, id]);
  else stopThinning(transaction, row);
}

export function stopThinning({ sql, watch }: Transaction, { id, uid }: RevisionRow): void {
  watch("revision", uid);
  sql.run("UPDATE revisions SET review_time = NULL WHERE id = ?", [id]);
}
