import { ApiError, infoOf, storageFull } from "../../../contract/errors.ts";
import { randomId } from "../../../contract/ids.ts";
import type { Job } from "../../../contract/jobs.ts";
import { type Message, message } from "../../../contract/message.ts";
import { encodeMessage } from "../../../contract/stored-message.ts";
import type { Actor } from "../actor.ts";
import type { Files } from "../files/files.ts";
import type { Platform } from "../platform/platform.ts";
import type { Jobs } from "../services.ts";
import { checkpointIfDue } from "../sql/checkpoint.ts";
import { withoutFlush } from "../sql/flush.ts";
import { one, type Sql } from "../sql/sql.ts";
import type { Store, Transaction } from "../store/store.ts";
import { withParsedTexts } from "../text/ahead.ts";
import type { TypedText } from "../text/parse-text.ts";

/** How long a finished job can be looked at and undone. */
const KEEP_SECONDS = 7 * 24 * 60 * 60;

export interface JobRow extends Omit<Job, "name" | "errorInfo"> {
  id: number;
  uid: string;
  author_id: number;
  kind: string;
  /** An encoded message, if it has failed. */
  error: string;
  /** JSON. */
  params: string;
  create_time: number;
}

/** Commits together with the job's progress. */
export interface Slice {
  /** About how much it stores. Without this it frees space, and runs when storage is full. */
  bytes?: number;
  /** Texts that it stores. The long ones are parsed on another thread first. */
  texts?: TypedText[];
  write(transaction: Transaction): void;
}

export interface JobContext {
  job: JobRow;
  platform: Platform;
  store: Store;
  files: Files;
  /** What the request that started the job brought. A resumed job has none. */
  input?: Blob;
}

type Slices = Iterable<Slice> | AsyncIterable<Slice>;

/** Each slice is written before the next is asked for. */
export interface JobKind {
  name: string;
  run(context: JobContext): Slices;
  undo(context: JobContext): Slices;
}

export function createJobs(kinds: JobKind[], platform: Platform, store: Store, files: Files): Jobs {
  const { sql, ensureRoom, giveWay, reportError } = platform;
  const running = new Map<number, Promise<void>>();
  const active = (id: number) =>
    sql.get<JobRow>("SELECT * FROM jobs WHERE id = ? AND state IN ('RUNNING', 'UNDOING')", [id]);

  /** Returns early if the job is cancelled, or turned round to be undone. */
  async function driveOneWay(job: JobRow, input?: Blob): Promise<void> {
    const kind = kinds.find(({ name }) => name === job.kind);
    if (!kind) {
      throw new ApiError(
        "unimplemented",
        message("job.unknown-kind", 'This release cannot do the job "{kind}".', { kind: job.kind }),
      );
    }
    const forward = job.state === "RUNNING";
    const isStopped = () => active(job.id)?.state !== job.state;
    function commit({ bytes, write }: Slice): boolean {
      if (isStopped()) return false;
      if (bytes !== undefined) ensureRoom(bytes);
      withoutFlush(sql, () => store.write(write, { actorId: job.author_id, isImport: job.kind === "import" }));
      return true;
    }
    for await (const slice of (forward ? kind.run : kind.undo)({ job, platform, store, files, input })) {
      if (!(await withParsedTexts(platform, slice.texts ?? [], () => commit(slice)))) return;
      await giveWay();
      if (checkpointIfDue(sql)) await giveWay();
    }
    if (!isStopped()) store.write(() => setJobState(sql, job.id, forward ? "DONE" : "UNDONE"));
  }

  async function drive(id: number, input?: Blob): Promise<void> {
    try {
      await giveWay();
      for (let job = active(id); job; job = active(id)) await driveOneWay(job, input);
    } catch (error) {
      if (!(error instanceof ApiError)) reportError(error);
      const isFull = error instanceof ApiError && error.reason === "STORAGE_IO" && (await platform.isQuotaSpent?.());
      store.write(() => setJobState(sql, id, "FAILED", infoOf(isFull ? storageFull() : error)));
    } finally {
      running.delete(id);
    }
  }

  function run(id: number, input?: Blob): Promise<void> {
    const finished = running.get(id) ?? drive(id, input).catch(reportError);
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

/** Slices of a step that says whether there is more to do. */
export function* repeated(step: (transaction: Transaction) => boolean, bytes?: number): Iterable<Slice> {
  for (let more = true; more; ) {
    yield {
      bytes,
      write(transaction) {
        more = step(transaction);
      },
    };
  }
}

export function insertJob(
  { sql, now }: Transaction,
  actor: Pick<Actor, "id">,
  kind: Pick<JobKind, "name">,
  params: object,
): JobRow {
  return one<JobRow>(
    sql,
    "INSERT INTO jobs (uid, author_id, kind, state, params, create_time) VALUES (?, ?, ?, 'RUNNING', ?, ?) RETURNING *",
    [randomId(), actor.id, kind.name, JSON.stringify(params), now],
  );
}

export function setJobState(sql: Sql, id: number, state: Job["state"], error?: Message): void {
  sql.run("UPDATE jobs SET state = ?, error = ? WHERE id = ?", [state, error ? encodeMessage(error) : "", id]);
}

export function requireJob(sql: Sql, actor: Actor, uid: string): JobRow {
  const job = sql.get<JobRow>("SELECT * FROM jobs WHERE uid = ? AND author_id = ?", [uid, actor.id]);
  if (!job)
    throw new ApiError("notFound", message("job.not-found", 'Job "{id}" was not found.', { id: uid.slice(0, 100) }));
  return job;
}

export function pruneJobs({ sql, now }: Transaction): boolean {
  const old = "SELECT id FROM jobs WHERE create_time < ? AND state NOT IN ('RUNNING', 'UNDOING') LIMIT 1";
  return sql.all(`DELETE FROM jobs WHERE id IN (${old}) RETURNING 1`, [now - KEEP_SECONDS]).length > 0;
}
