import { CHANGES_CHANNEL } from "../contract/channel.ts";
import { ApiError, type ErrorBody, infoOf, storageFull } from "../contract/errors.ts";
import { loaded } from "../contract/loaded.ts";
import { message } from "../contract/message.ts";
import { UPDATE_CHANNEL, yieldingToUpdates } from "../contract/update-lull.ts";
import { type App, createApp } from "../core/app.ts";
import { checkDatabase } from "../core/features/storage/check.ts";
import type { Platform } from "../core/kernel/platform/platform.ts";
import type { Sql } from "../core/kernel/sql/sql.ts";
import { formatOf, MIGRATIONS } from "../core/migrations/migrate.ts";
import { tryUpgrade } from "../core/transfer/salvage/try-upgrade.ts";
import { keepBackingUp, keepDoingChores, keepLogShort } from "./chores.ts";
import { keepSyncing } from "./keep-syncing.ts";
import { hasAnyTabKeys, keepVault } from "./keep-vault.ts";
import { openDatabase } from "./opfs/database.ts";
import type { Engine } from "./opfs/engine.ts";
import { createFileStore } from "./opfs/file-store.ts";
import { explainQuota, hasRoomFor } from "./opfs/files.ts";
import { createRawDatabase, type RawDatabase } from "./recovery/raw-database.ts";
import { eraseSnapshots } from "./recovery/snapshots.ts";
import { spool } from "./spool.ts";
import { thumbnail } from "./thumbnail.ts";

const RECOVERY_PATH = /^\/api\/v1\/(database|snapshots)\b/;
/** Time for the reply to a restore to leave, before the worker ends. */
const RESTART_DELAY = 100;

type Answer = (request: Request) => Promise<Response>;
type Opening = ReturnType<typeof openDatabase>;

interface Thread {
  engine: Engine;
  giveWay: Platform["giveWay"];
  /** For faults that only a new worker can mend. It does not return. */
  restart(): Promise<never>;
}

interface Opened {
  answer: Answer;
  rawDatabase: RawDatabase;
  failure?: ApiError;
  /** Left out if the database did not open: there is then no telling who is asking. */
  refusalUnlessAdmin?: App["refusalUnlessAdmin"];
  failsCheck?(): Promise<boolean>;
  /** A database that SQLite has opened, and that is too damaged for the core. */
  damaged?: Sql;
}

/** Runs the core on OPFS. If the database cannot be opened, every request is answered with the reason. */
export function createHost(thread: Thread, database: Opening): Answer {
  const { engine, giveWay, restart } = thread;
  let opening = open(thread, database);
  let gate: Promise<unknown> | undefined;

  function lastOfAll(work: () => Promise<void>): Promise<void> {
    const done = work();
    gate = done.then(
      () => new Promise(() => setTimeout(restart, RESTART_DELAY)),
      () => {},
    );
    return done;
  }

  return async (request) => {
    if (gate) await gate;
    const attempt = opening;
    const { answer, rawDatabase, failure, refusalUnlessAdmin, failsCheck, damaged } = await attempt;
    const isBusy = failure?.reason === "DATABASE_BUSY";
    // Whoever held the files may have let go by the next request.
    if (isBusy && opening === attempt) opening = open(thread, openDatabase(engine));
    if (isBusy || !RECOVERY_PATH.test(new URL(request.url).pathname)) return answer(request);
    const refusal = await refusalUnlessAdmin?.(request);
    if (refusal) return refusal;
    const isDamaged = failure?.reason === "DATABASE_DAMAGED";
    return (await loaded(import("./recovery/routes.ts"))).answerRecovery(request, {
      engine,
      rawDatabase,
      isDamaged,
      damaged,
      giveWay,
      failsCheck,
      lastOfAll,
    });
  };
}

async function open({ engine, giveWay, restart }: Thread, database: Opening): Promise<Opened> {
  const explain = async (error: ApiError) =>
    error.reason === "STORAGE_IO" && (await engine.isQuotaSpent()) ? storageFull() : error;
  // The browser answers this while the database opens.
  const tabHasKeys = hasAnyTabKeys();
  try {
    const { sql, log } = await database;
    const rawDatabase = createRawDatabase(sql);
    const format = formatOf(sql);
    if (format > 0 && format < MIGRATIONS.length) {
      await tryUpgrade(sql);
      await rawDatabase.snapshot("MIGRATION");
    }
    sql.openReader = async () => (await loaded(import("./checker/reader.ts"))).openReader(rawDatabase);
    const app = createApp({
      sql,
      files: createFileStore(),
      network: {
        fetch: yieldingToUpdates(new BroadcastChannel(UPDATE_CHANNEL), (url: string, init) => fetch(url, init)),
        isSecure: location.protocol === "https:",
      },
      thumbnail,
      spool,
      openForeign: async (...file) => (await loaded(import("./sqlite/foreign.ts"))).openForeign(...file),
      openParser: async () => (await loaded(import("./parser/parser.ts"))).startParser(),
      sandbox: async (...run) => (await loaded(import("./sandbox/sandbox.ts"))).runOnThread(...run),
      now: Date.now,
      giveWay,
      ensureRoom: log.ensureRoom,
      hasRoomFor,
      isQuotaSpent: engine.isQuotaSpent,
      backupFolder: async () => (await loaded(import("./backup-folder.ts"))).pickedFolder(),
      eraseSnapshots,
      reportError: console.error,
    });
    const changes = new BroadcastChannel(CHANGES_CHANNEL);
    app.subscribe((batch) => changes.postMessage(batch));
    await keepVault(app.services, tabHasKeys);
    keepDoingChores(app);
    keepBackingUp(app);
    keepLogShort(sql);
    if (app.sync) keepSyncing(app.sync, app.subscribe);

    const answer: Answer = async (request) => {
      const response = await app.fetch(request);
      if (response.status < 500) return response;
      if (log.isClosed()) return restart();
      return (await explain(ApiError.fromBody((await response.json()) as ErrorBody))).toResponse();
    };
    async function failsCheck(): Promise<boolean> {
      const { problems, damagedTexts } = await checkDatabase(app.services);
      return problems.length > 0 || damagedTexts.length > 0;
    }
    return { answer, rawDatabase, refusalUnlessAdmin: app.refusalUnlessAdmin, failsCheck };
  } catch (cause) {
    const error = explainQuota(cause);
    const failure =
      error instanceof ApiError
        ? await explain(error)
        : new ApiError(
            "unavailable",
            message("database.not-opened", "The database could not be opened: {cause}", { cause: infoOf(error) }),
            "WORKER_FAILED",
          );
    const opened = failure.reason === "DATABASE_DAMAGED" ? await database.catch(() => undefined) : undefined;
    return {
      answer: async () => failure.toResponse(),
      rawDatabase: createRawDatabase(),
      failure,
      damaged: opened?.sql,
    };
  }
}
