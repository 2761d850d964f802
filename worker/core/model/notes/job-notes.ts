import type { JobContext, JobRow, Slice } from "../../kernel/jobs/jobs.ts";
import { type Fragment, fragment, type Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { ParseAhead } from "../../kernel/text/ahead.ts";
import type { TypedText } from "../../kernel/text/parse-text.ts";

/** For jobs that change a list of notes, and keep what is needed to undo each change. */

const SLICE_NOTES = 25;
const SLICE_TEXT_BYTES = 50_000;
const SLICE_BYTES = 200_000;

export interface Kept {
  contentBefore?: string | null;
  /** JSON. */
  changedAttributes?: string | null;
}

export interface JobNote extends Kept {
  noteId: number;
}

export type NoteChange = (transaction: Transaction) => Kept;

export const idList = (ids: number[]) => fragment`SELECT value AS id FROM json_each(${JSON.stringify(ids)})`;

/** `notes` selects their row ids as `id`. */
export function addJobNotes(sql: Sql, job: JobRow, notes: Fragment): void {
  const insert = fragment`INSERT OR IGNORE INTO job_notes (job_id, note_id) SELECT ${job.id}, id FROM (${notes})`;
  sql.run(insert.text, insert.params);
  sql.run("UPDATE jobs SET total = total + changes() WHERE id = ?", [job.id]);
}

/** Changes each note that is still to be changed, or to be undone if the job is being undone. `prepare` runs before the transaction. */
export async function* eachJobNote(
  { job, platform }: JobContext,
  prepare: (note: JobNote, parseAhead: ParseAhead) => NoteChange | Promise<NoteChange>,
): AsyncIterable<Slice> {
  for (let notes = nextNotes(platform.sql, job); notes.length > 0; notes = nextNotes(platform.sql, job)) {
    const texts: TypedText[] = [];
    const changes = new Map<number, NoteChange>();
    for (const note of notes) {
      if (!isListed(platform.sql, job, note.noteId)) continue;
      changes.set(note.noteId, await prepare(note, async (text) => void texts.push(text)));
    }
    yield {
      bytes: SLICE_BYTES,
      texts,
      write(transaction) {
        for (const [noteId, change] of changes) {
          if (isListed(transaction.sql, job, noteId)) finishNote(transaction.sql, job, noteId, change(transaction));
        }
      },
    };
  }
}

function nextNotes(sql: Sql, job: JobRow): JobNote[] {
  const rows = sql.all<{ rowid: number; bytes: number }>(
    `SELECT j.rowid, octet_length(b.content) + coalesce(octet_length(j.content_before), 0) AS bytes
     FROM job_notes j CROSS JOIN note_bodies b USING (note_id) WHERE j.job_id = ? AND j.is_done = ? LIMIT ?`,
    [job.id, Number(job.state === "UNDOING"), SLICE_NOTES],
  );
  const rowids: number[] = [];
  let bytes = 0;
  for (const row of rows) {
    if (bytes > SLICE_TEXT_BYTES) break;
    rowids.push(row.rowid);
    bytes += row.bytes;
  }
  return sql.all<JobNote>(
    `SELECT note_id AS noteId, content_before AS contentBefore, changed_attributes AS changedAttributes
     FROM job_notes WHERE rowid IN (SELECT value FROM json_each(?))`,
    [JSON.stringify(rowids)],
  );
}

/** A note that is erased or protected in the meantime leaves the list. */
const isListed = (sql: Sql, job: JobRow, noteId: number) =>
  !!sql.get("SELECT 1 FROM job_notes WHERE note_id = ? AND job_id = ?", [noteId, job.id]);

export function finishNote(sql: Sql, job: JobRow, noteId: number, kept: Kept): void {
  const isUndoing = job.state === "UNDOING";
  sql.run(
    "UPDATE job_notes SET is_done = ?, content_before = ?, changed_attributes = ? WHERE note_id = ? AND job_id = ?",
    [Number(!isUndoing), kept.contentBefore ?? null, kept.changedAttributes ?? null, noteId, job.id],
  );
  sql.run("UPDATE jobs SET done = done + ? WHERE id = ?", [isUndoing ? -1 : 1, job.id]);
}
