import { ApiError } from "../../contract/errors.ts";
import { removeTag, renameTag } from "../../contract/markdown/edit-tags.ts";
import { isWithin, tagKey } from "../../contract/markdown/tags.ts";
import { mergeText } from "../../contract/merge.ts";
import { fold } from "../../contract/search/fold.ts";
import type { Actor } from "../access/actor.ts";
import { insertJob, type JobKind, type JobRow, repeated } from "../jobs/jobs.ts";
import { noteById, readBody } from "../notes/rows.ts";
import { updateNote } from "../notes/write.ts";
import { candidateQuery } from "../search/grams.ts";
import { readTagStyles, writeSetting } from "../settings/settings.ts";
import type { Sql } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";
import { storedOf } from "../vault/clear.ts";

const SLICE_NOTES = 25;
const SLICE_CHARACTERS = 50_000;
const SLICE_BYTES = 200_000;

/** Without `to`, the tag is removed. */
interface Retag {
  from: string;
  to?: string;
}

/** Renames, merges or removes a tag in every note that is not protected, the archive and the trash included. */
export const retagJob: JobKind = {
  name: "retag",
  run: ({ job }) => repeated((transaction) => step(transaction, job), SLICE_BYTES),
  undo: ({ job }) => repeated((transaction) => undoStep(transaction, job), SLICE_BYTES),
};

const step = (transaction: Transaction, job: JobRow) =>
  eachNote(transaction, job, false, (content) => ({
    content: retag(content, JSON.parse(job.params)),
    remember: content,
  }));

function undoStep(transaction: Transaction, job: JobRow): boolean {
  const params: Retag & { addedStyles: string[] } = JSON.parse(job.params);
  const more = eachNote(transaction, job, true, (content, before) => ({
    // The note may have been edited since, and those edits stay.
    content: mergeText(retag(before, params), content, before).text,
    remember: null,
  }));
  if (!more && params.addedStyles.length > 0) {
    const kept = Object.entries(readTagStyles(transaction.sql, job.author_id)).filter(
      ([key]) => !params.addedStyles.includes(key),
    );
    writeSetting(transaction, job.author_id, "TAGS", { tags: Object.fromEntries(kept) });
  }
  return more;
}

export function startRetag(transaction: Transaction, actor: Actor, { from, to }: Retag): string {
  const { sql } = transaction;
  const isIn = (notes: Sql) => notes.get("SELECT 1 FROM tag_counts WHERE author_id = ? AND tag = ?", [actor.id, from]);
  // The job would store its name.
  if (!isIn(storedOf(sql)) && isIn(sql))
    throw new ApiError("precondition", "Only protected notes have this tag. Change it in each of them.");
  const addedStyles = to ? copyStyles(transaction, actor, from, to) : [];
  const job = insertJob(transaction, actor, retagJob, { from, to, addedStyles });
  sql.run(
    `INSERT INTO job_notes (job_id, note_id)
     SELECT ?, n.id FROM note_grams(?) g CROSS JOIN notes n ON n.id = g.rowid CROSS JOIN note_facts f ON f.note_id = n.id
     WHERE n.author_id = ? AND EXISTS (SELECT 1 FROM json_each(f.tags) WHERE value = ?)
     ORDER BY g.rowid DESC`,
    [job.id, candidateQuery({ kind: "tag", folded: fold(from) }) ?? "", actor.id, from],
  );
  sql.run("UPDATE jobs SET total = changes() WHERE id = ?", [job.id]);
  return job.uid;
}

const retag = (content: string, { from, to }: Retag) => (to ? renameTag(content, from, to) : removeTag(content, from));

/** Colours and pins go with a tag, unless the one that it joins has its own. Gives the new keys. */
function copyStyles(transaction: Transaction, actor: Actor, from: string, to: string): string[] {
  const styles = readTagStyles(transaction.sql, actor.id);
  const added = Object.entries(styles)
    .filter(([key]) => isWithin(key, tagKey(from)))
    .map(([key, style]) => [tagKey(to) + key.slice(tagKey(from).length), style] as const)
    .filter(([key]) => !Object.hasOwn(styles, key));
  if (added.length > 0)
    writeSetting(transaction, actor.id, "TAGS", { tags: { ...styles, ...Object.fromEntries(added) } });
  return added.map(([key]) => key);
}

function eachNote(
  transaction: Transaction,
  job: JobRow,
  isDone: boolean,
  change: (content: string, before: string) => { content: string; remember: string | null },
): boolean {
  const { sql } = transaction;
  const rows = sql.all<{ rowid: number; note_id: number; content_before: string | null }>(
    "SELECT rowid, note_id, content_before FROM job_notes WHERE job_id = ? AND is_done = ? LIMIT ?",
    [job.id, Number(isDone), SLICE_NOTES],
  );
  let characters = 0;
  for (const row of rows) {
    const note = noteById(sql, row.note_id);
    const { content, remember } = change(readBody(sql, note.id).content, row.content_before ?? "");
    // Tidying tags is not an edit that should reorder notes.
    updateNote(transaction, note, { content, updateTime: note.updateTime });
    sql.run("UPDATE job_notes SET is_done = ?, content_before = ? WHERE rowid = ?", [
      Number(!isDone),
      remember,
      row.rowid,
    ]);
    sql.run("UPDATE jobs SET done = done + ? WHERE id = ?", [isDone ? -1 : 1, job.id]);
    characters += content.length;
    if (characters > SLICE_CHARACTERS) break;
  }
  return rows.length > 0;
}
