import { breakTiesAmong } from "../../features/links/ties.ts";
import type { JobContext, Slice } from "../../kernel/jobs/jobs.ts";
import { one } from "../../kernel/sql/sql.ts";

const SLICE_NOTES = 500;

/** Of the notes that an import added, the first or the last. */
const addedNote = (order: "ASC" | "DESC") => `(SELECT n.id FROM import_changes c CROSS JOIN notes n ON n.uid = c.uid
  WHERE job_id = ?1 AND entity = 'note' AND before IS NULL ORDER BY c.rowid ${order} LIMIT 1)`;
const ADDED_NOTES = `SELECT coalesce(${addedNote("ASC")}, 1) AS first, coalesce(${addedNote("DESC")}, 0) AS last`;

/** Links are to lead to the same note on every device. It comes last, since any later note may have a better right to a name. */
export function* labelNamesakes({ job, platform }: JobContext): Generator<Slice> {
  const { first, last } = one<{ first: number; last: number }>(platform.sql, ADDED_NOTES, [job.id]);
  for (let id = first; id <= last; id += SLICE_NOTES) {
    yield { bytes: 0, write: (transaction) => breakTiesAmong(transaction, job.author_id, id, id + SLICE_NOTES - 1) };
  }
}
