import type { Transaction } from "../store/store.ts";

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
export function thinRevisions({ sql, now, record, watch }: Transaction): boolean {
  const due = sql.all<{ id: number; uid: string; note_id: number; end_time: number }>(
    "SELECT id, uid, note_id, end_time FROM revisions WHERE review_time <= ? LIMIT 100",
    [now],
  );
  for (const { id, uid, note_id, end_time } of due) {
    const tier = TIERS.findLastIndex(({ age }) => now - end_time >= age);
    const span = TIERS[tier]?.span ?? 1;
    const next = TIERS[tier + 1];
    const spanStart = end_time - (end_time % span);
    const older = "SELECT 1 FROM revisions WHERE note_id = ? AND (end_time, id) < (?, ?) AND end_time >= ?";
    if (sql.get(older, [note_id, end_time, id, spanStart])) {
      record("revision", uid, { erased: true });
      sql.run("DELETE FROM revisions WHERE id = ?", [id]);
    } else {
      if (!next) watch("revision", uid);
      sql.run("UPDATE revisions SET review_time = ? WHERE id = ?", [next ? end_time + next.age : null, id]);
    }
  }
  return due.length > 0;
}
