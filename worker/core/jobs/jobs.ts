import { ApiError, messageOf } from "../../contract/errors.ts";
import { randomId } from "../../contract/ids.ts";
import type { Job } from "../../contract/jobs.ts";
import { pause } from "../../contract/pause.ts";
import type { Actor } from "../http/route.ts";
import type { Platform } from "../platform.ts";
import { one, type Sql } from "../store/sql.ts";
import type { Store, Transaction } from "../store/store.ts";

/** How long a finished job can be looked at and undone. */
const KEEP_SECONDS = 7 * 24 * 60 * 60;
/** Room for what one slice writes. */
const SLICE_BYTES = 200_000;

export interface JobRow extends Omit<Job, "name"> {
  id: number;
  uid: string;
  author_id: number;
  kind: string;
  /** JSON. */
  params: string;
}

/** A slice commits together with the job's progress, and says whether there is more. */
export interface JobKind {
  name: string;
  step(transaction: Transaction, job: JobRow): boolean;
  undoStep(transaction: Transaction, job: JobRow): boolean;
}

export interface Jobs {
  /** Resolves when the job has come to rest. A failure is stored in the job. */
  run(id: number): Promise<void>;
  /** Runs the jobs that a closed tab left unfinished. */
  resume(): Promise<void>;
}

export function createJobs(kinds: JobKind[], { sql, ensureRoom, reportError }: Platform, store: Store): Jobs {
  const running = new Map<number, Promise<void>>();

  function slice(id: number): boolean {
    const job = sql.get<JobRow>("SELECT * FROM jobs WHERE id = ? AND state IN ('RUNNING', 'UNDOING')", [id]);
    const kind = kinds.find(({ name }) => name === job?.kind);
    if (!job || !kind) return false;
    ensureRoom(SLICE_BYTES);
    return store.write((transaction) => {
      const forward = job.state === "RUNNING";
      const more = (forward ? kind.step : kind.undoStep)(transaction, job);
      if (!more) setJobState(sql, id, forward ? "DONE" : "UNDONE");
      return more;
    });
  }

  async function drive(id: number): Promise<void> {
    try {
      do await pause();
      while (slice(id));
    } catch (error) {
      if (!(error instanceof ApiError)) reportError(error);
      store.write(() => setJobState(sql, id, "FAILED", messageOf(error)));
    } finally {
      running.delete(id);
    }
  }

  function run(id: number): Promise<void> {
    const finished = running.get(id) ?? drive(id).catch(reportError);
    running.set(id, finished);
    return finished;
  }

  return {
    run,
    async resume() {
      for (const { id } of sql.all<{ id: number }>("SELECT id FROM jobs WHERE state IN ('RUNNING', 'UNDOING')"))
        await run(id);
    },
  };
}

export function insertJob({ sql, now }: Transaction, actor: Actor, kind: JobKind, params: object): JobRow {
  return one<JobRow>(
    sql,
    "INSERT INTO jobs (uid, author_id, kind, state, params, create_time) VALUES (?, ?, ?, 'RUNNING', ?, ?) RETURNING *",
    [randomId(), actor.id, kind.name, JSON.stringify(params), now],
  );
}

export function setJobState(sql: Sql, id: number, state: Job["state"], error = ""): void {
  sql.run("UPDATE jobs SET state = ?, error = ? WHERE id = ?", [state, error, id]);
}

export function requireJob(sql: Sql, actor: Actor, uid: string): JobRow {
  const job = sql.get<JobRow>("SELECT * FROM jobs WHERE uid = ? AND author_id = ?", [uid, actor.id]);
  if (!job) throw new ApiError("notFound", `Job "${uid.slice(0, 100)}" was not found.`);
  return job;
}

export function pruneJobs({ sql, now }: Transaction): boolean {
  const old = "SELECT id FROM jobs WHERE create_time < ? AND state NOT IN ('RUNNING', 'UNDOING') LIMIT 1";
  return sql.all(`DELETE FROM jobs WHERE id IN (${old}) RETURNING 1`, [now - KEEP_SECONDS]).length > 0;
}
