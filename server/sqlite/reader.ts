import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Reader } from "../../worker/core/kernel/sql/sql.ts";
import { libraryPath } from "./vacuum.ts";

const THREAD = `
  const { parentPort, workerData: { library, file } } = require("node:worker_threads");
  const db = new (require(library).DatabaseSync)(file, { readOnly: true });
  parentPort.on("message", ({ statement, params }) => parentPort.postMessage(db.prepare(statement).all(...params)[0]));`;

/** A connection on a thread of its own. A statement that fails ends the thread. */
export function openReader(file: string): Reader {
  const worker = new Worker(THREAD, { eval: true, workerData: { library: libraryPath(), file } });
  const failure = once(worker, "error").then(([error]) => Promise.reject(error));
  // It is awaited by each read, and there may be none.
  failure.catch(() => {});
  return {
    async get(statement, params) {
      worker.postMessage({ statement, params });
      const [row] = await Promise.race([failure, once(worker, "message")]);
      return row;
    },
    close: () => void worker.terminate(),
  };
}
