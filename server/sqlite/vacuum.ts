import { once } from "node:events";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { DatabaseSyncInstance } from "@photostructure/sqlite";
import { ApiError } from "../../worker/contract/errors.ts";
import { message } from "../../worker/contract/message.ts";
import { TEMPORARY_FOLDER } from "../disk/names.ts";
import { explain } from "./driver.ts";

/** Saves wait for a vacuum, so however many wipes are asked for, long ones take only a tenth of the time. */
const REST_FACTOR = 9;
const SHORT_MILLISECONDS = 500;
const LONGEST_MILLISECONDS = 3_600_000;

const THREAD = `
  const { library, file, timeout, script } = require("node:worker_threads").workerData;
  const db = new (require(library).DatabaseSync)(file, { timeout });
  db.exec(script);
  db.close();`;

/** For a thread whose script is no file, and so cannot find it by name. */
export const libraryPath = () => createRequire(import.meta.url).resolve("@photostructure/sqlite");

/** Runs VACUUM on a thread and a connection of its own, so that reading goes on. */
export function createVacuum(db: DatabaseSyncInstance, file: string, timeout: number) {
  const library = libraryPath();
  // SQLite's working copy has every note, so it stays in the data directory.
  const folder = join(dirname(file), TEMPORARY_FOLDER).replaceAll("'", "''");
  const script = `PRAGMA temp_store_directory = '${folder}'; PRAGMA secure_delete = ON; PRAGMA fullfsync = ON; VACUUM`;
  let running: Promise<void> | undefined;
  let restEnd = 0;

  function ensureOpen(): void {
    if (!db.isOpen) throw new ApiError("unavailable", message("server.stopping", "The server is stopping."));
  }

  async function vacuum(): Promise<void> {
    const start = performance.now();
    // A write that was under way already must wait for the lock, and not fail.
    db.exec(`PRAGMA busy_timeout = ${LONGEST_MILLISECONDS}`);
    try {
      await once(new Worker(THREAD, { eval: true, workerData: { library, file, timeout, script } }), "exit");
    } catch (error) {
      throw explain(error);
    } finally {
      const end = performance.now();
      restEnd = end + REST_FACTOR * (end - start - SHORT_MILLISECONDS);
      running = undefined;
      ensureOpen();
      db.exec(`PRAGMA busy_timeout = ${timeout}`);
    }
  }

  return {
    running: () => running,
    async run(): Promise<void> {
      await sleep(Math.max(0, restEnd - performance.now()));
      ensureOpen();
      const attempt = vacuum();
      running = attempt.catch(() => {});
      await attempt;
    },
  };
}
