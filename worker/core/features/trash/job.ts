import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { Call } from "../../kernel/http/route.ts";
import { finishJob } from "../../kernel/jobs/finish.ts";
import { insertJob, type JobKind, repeated } from "../../kernel/jobs/jobs.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { type NoteKey, type NoteRow, noteByUid } from "../../model/notes/rows.ts";
import { erasing, restoring, trashing, trashingAgain } from "../../model/trash/subtrees.ts";

const NOTES_PER_SLICE = 50;
const ACTIONS = { DELETE: trashing, UNDELETE: restoring, REDELETE: trashingAgain, ERASE: erasing };

interface TrashParams {
  action: keyof typeof ACTIONS;
  /** The wire ids of the notes that were named. */
  tops: string[];
}

/** Finishes what a request's own transaction had no room for. */
export const trashJob: JobKind = {
  name: "trash",
  run: ({ job }) => repeated(createSlicer(job.author_id, JSON.parse(job.params))),
  undo: () => [],
};

/**
 * Deletes, restores or erases notes with those below them, and gives the ids of those that it applied to. `pick` finds them
 * in the request's transaction. A user's actions take turns, so that an Undo never overtakes the deletion that it is for.
 */
export async function actOnSubtrees(
  call: Call<"">,
  action: TrashParams["action"],
  pick: () => NoteRow[],
  write: Call["write"] = call.write,
): Promise<string[]> {
  const { platform, actor } = call;
  await finishTrashJobs(call);
  // Another request may have waited for the same job, and begun its own.
  if (runningJob(platform.sql, actor.id)) return actOnSubtrees(call, action, pick, write);
  let jobUid = "";
  const uids = write((transaction) => {
    const params = { action, tops: pick().map(({ uid }) => uid) };
    const hasMore = createSlicer(actor.id, params)(transaction);
    jobUid = hasMore ? insertJob(transaction, actor, trashJob, params).uid : "";
    return params.tops;
  });
  if (jobUid) await finishJob(call, jobUid);
  return uids;
}

/** Also resumes one that a crash cut off. */
export async function finishTrashJobs({ platform, jobs, actor }: Call<"">): Promise<void> {
  const job = runningJob(platform.sql, actor.id);
  if (!job) return;
  await jobs.run(job.id);
  if (runningJob(platform.sql, actor.id)?.id === job.id) {
    throw new ApiError(
      "unavailable",
      message("trash.earlier-change-failed", "An earlier change to the trash could not be finished. Try again."),
    );
  }
}

const runningJob = (sql: Sql, authorId: number) =>
  sql.get<{ id: number }>("SELECT id FROM jobs WHERE kind = ? AND state = 'RUNNING' AND author_id = ?", [
    trashJob.name,
    authorId,
  ]);

/** Each call of the result does one slice, and says whether there is more. */
function createSlicer(authorId: number, { action, tops }: TrashParams) {
  const { plan, step } = ACTIONS[action];
  const waiting = [...tops];
  let steps: NoteKey[] | undefined;
  let seenUpTo = 0;

  return function slice(transaction: Transaction): boolean {
    const { sql } = transaction;
    if (steps && hasTreeChanged(sql, authorId, seenUpTo)) steps = undefined;
    let room = NOTES_PER_SLICE;
    while (waiting[0] !== undefined && room > 0) {
      const top = noteByUid(sql, waiting[0]);
      if (top?.authorId === authorId) {
        steps ??= plan(sql, top);
        const taken = steps.splice(0, room);
        for (const note of taken) step(transaction, note, top);
        room -= taken.length;
        if (steps.length > 0) break;
      }
      waiting.shift();
      steps = undefined;
    }
    seenUpTo = sql.get<{ seq: number }>("SELECT max(seq) AS seq FROM changes")?.seq ?? 0;
    return waiting.length > 0;
  };
}

/** Whether anything after this position of the log has touched a placement or a filed note of the author's, or erased a note. */
const hasTreeChanged = (sql: Sql, authorId: number, seq: number) =>
  !!sql.get(
    `SELECT 1 FROM changes c LEFT JOIN notes n ON n.uid = substr(c.uid, 1, instr(c.uid || '/', '/') - 1)
     WHERE c.seq > ? AND +c.entity IN ('note', 'placement') AND coalesce(n.author_id, ?2) = ?2
       AND (c.erased OR EXISTS (SELECT 1 FROM placements WHERE note_id = n.id))`,
    [seq, authorId],
  );
