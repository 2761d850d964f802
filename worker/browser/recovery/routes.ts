import { Hono } from "hono";
import { TrieRouter } from "hono/router/trie-router";
import { dayNames } from "../../contract/days.ts";
import { ApiError, infoOf } from "../../contract/errors.ts";
import { message } from "../../contract/message.ts";
import type { DATABASE_ROUTES } from "../../contract/routes/database.ts";
import { methodAndPath } from "../../contract/routes/spec.ts";
import { slices } from "../../contract/slices.ts";
import type { Salvaged, Snapshot, SnapshotList } from "../../contract/transfer.ts";
import { routingPath, routingPattern } from "../../core/kernel/http/router.ts";
import { sendStream } from "../../core/kernel/http/send-file.ts";
import type { Platform } from "../../core/kernel/platform/platform.ts";
import type { Sql } from "../../core/kernel/sql/sql.ts";
import { writeZip } from "../../core/transfer/archive/write-zip.ts";
import type { Engine } from "../opfs/engine.ts";
import { explainQuota, hasRoomFor } from "../opfs/files.ts";
import { readPoolFiles } from "../opfs/pool-files.ts";
import { discardStaged, markStagedReady } from "../opfs/staged.ts";
import type { RawDatabase } from "./raw-database.ts";
import { type DatabaseFile, listSnapshots, removeSnapshot, requireSnapshot } from "./snapshots.ts";
import { stage, stageSalvaged } from "./stage.ts";

interface Recovery {
  engine: Engine;
  rawDatabase: RawDatabase;
  /** So much that it did not open. */
  isDamaged: boolean;
  /** Such a one, if SQLite can read it at all. */
  damaged?: Sql;
  giveWay: Platform["giveWay"];
  /** Of a database that is open. */
  failsCheck?(): Promise<boolean>;
  /** Keeps all other requests waiting while `work` runs. If it succeeds, the worker restarts, and they go to the next. */
  lastOfAll(work: () => Promise<void>): Promise<void>;
}

/** The routes for the database as a file. They are the host's, because they have to work when the core cannot start. */
export async function answerRecovery(request: Request, recovery: Recovery): Promise<Response> {
  const { engine, rawDatabase, isDamaged } = recovery;
  const isUnsound = async () => isDamaged || !!(await recovery.failsCheck?.());

  /** `prepare` stages the new database, of about `size` bytes. */
  async function replace(size: number, cause: Snapshot["cause"], prepare: () => Promise<void>): Promise<void> {
    await navigator.locks.request("satchel:restore", async () => {
      try {
        await assertRoomToRestore(size);
        await prepare();
        await recovery.lastOfAll(() => rawDatabase.snapshot(cause).then(markStagedReady));
      } catch (error) {
        await discardStaged();
        throw error;
      }
      // Held until the worker ends, so that no second restore takes the staged database away.
      navigator.locks.request("satchel:restore", () => new Promise(() => {}));
    });
  }

  async function replaceWith(content: Blob): Promise<Response> {
    await replace(content.size, isDamaged ? "DAMAGE" : "RESTORE", async () => stage(await engine.sqlite3, content));
    return Response.json({});
  }

  const handlers: Record<keyof typeof DATABASE_ROUTES, (id: string) => Promise<Response>> = {
    "GET database": async () => {
      // It may be all that is left, so it is given out. But a restore will refuse it, and its name must not pass for a backup's.
      const title = (await isUnsound()) ? "Satchel damaged" : "Satchel";
      const { files, release } = await rawDatabase.hold();
      return download(files, title, async () => {
        const changes = await Promise.all(files.map((file) => file.hasChanged())).finally(release);
        if (changes.includes(true)) throw new Error("The database was compacted while it was being copied.");
      });
    },
    "POST database:restore": async () => replaceWith(await request.blob()),
    "POST database:reset": async () => {
      if (!(await isUnsound())) {
        throw new ApiError(
          "precondition",
          message("rescue.not-damaged", "Only a database that is damaged can be set aside."),
        );
      }
      await replace(0, "DAMAGE", discardStaged);
      return Response.json({});
    },
    "POST database:salvage": async () => {
      const { damaged, giveWay } = recovery;
      if (!isDamaged) {
        throw new ApiError(
          "precondition",
          message("rescue.database-opens", "This database opens. An export gives all that can be read."),
        );
      }
      if (!damaged) {
        throw new ApiError(
          "precondition",
          message("rescue.nothing-readable", "Nothing can be read of this database. Download the raw file."),
        );
      }
      const salvaged: Salvaged = { losses: [], lossesInfo: [] };
      await replace(await presentBytes(), "DAMAGE", async () => {
        salvaged.lossesInfo = await stageSalvaged(await engine.sqlite3, damaged, giveWay);
        salvaged.losses = salvaged.lossesInfo.map(({ text }) => text);
      });
      return Response.json(salvaged);
    },
    "GET snapshots": async () => Response.json({ snapshots: await listSnapshots() } satisfies SnapshotList),
    "GET snapshots/{id}": async (id) => download(await requireSnapshot(id), "Satchel snapshot"),
    "POST snapshots/{id}:restore": async (id) => {
      const [database, ...more] = await requireSnapshot(id);
      if (!database || more.length > 0)
        throw new ApiError("precondition", message("snapshot.damaged", "This snapshot is of a damaged database."));
      return replaceWith(database.content);
    },
    "DELETE snapshots/{id}": async (id) => {
      await requireSnapshot(id);
      await removeSnapshot(id);
      return Response.json({});
    },
  };

  const hono = new Hono({ getPath: routingPath, router: new TrieRouter() });
  for (const [key, handle] of Object.entries(handlers)) {
    const { method, path } = methodAndPath(key);
    hono.on(method, routingPattern(path), ({ req }) => handle(req.param("id") ?? ""));
  }
  hono.notFound(() =>
    new ApiError(
      "notFound",
      message("rescue.no-route", "There is no such route: {path}.", { path: new URL(request.url).pathname }),
    ).toResponse(),
  );
  hono.onError((cause) => {
    const error = explainQuota(cause);
    return (error instanceof ApiError ? error : new ApiError("internal", infoOf(error))).toResponse();
  });
  return hono.fetch(request);
}

const presentBytes = async () =>
  (await readPoolFiles().catch(() => [])).reduce((sum, { content }) => sum + content.size, 0);

/** For the staged copy and the snapshot, and for the new database where it is larger than the one that it replaces. */
async function assertRoomToRestore(incoming: number): Promise<void> {
  const present = await presentBytes();
  if (await hasRoomFor(incoming + Math.max(incoming, present))) return;
  const info = message(
    "restore.no-room",
    "There is too little space for this database and a snapshot of the present one. Nothing was changed.",
  );
  throw new ApiError("exhausted", info, "STORAGE_FULL");
}

/** One file as it is, and several as a ZIP. `finish` runs however it ends, and may still fail the download. */
function download(files: DatabaseFile[], title: string, finish = async () => {}): Response {
  const now = Date.now() / 1000;
  const [only] = files.length === 1 ? files : [];
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      if (only) for await (const chunk of slices(only.content)) yield chunk.slice();
      else
        yield* writeZip(
          files.map(({ name, content }) => ({ path: name, modified: now, content: slices(content) })),
          () => undefined,
        );
    } finally {
      await finish();
    }
  }
  const name = `${title} ${dayNames()(now)}`;
  return only
    ? sendStream(chunks(), "application/vnd.sqlite3", `${name}.db`)
    : sendStream(chunks(), "application/zip", `${name}.zip`);
}
