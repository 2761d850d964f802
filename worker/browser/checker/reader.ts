import type { Reader } from "../../core/kernel/sql/sql.ts";
import { connectWorker } from "../parser/connect-worker.ts";
import type { RawDatabase } from "../recovery/raw-database.ts";

/** Only one worker can have the database open. So a second one reads its file, which is held still meanwhile. */
export async function openReader(rawDatabase: RawDatabase): Promise<Reader> {
  const { files, release } = await rawDatabase.hold();
  const worker = new Worker(new URL("./check-worker.ts", import.meta.url), { type: "module", name: "checker" });
  const thread = connectWorker(worker);
  return {
    get: (statement, params) => thread.run("get", files[0]?.content, statement, params),
    close() {
      thread.close();
      release();
    },
  };
}
