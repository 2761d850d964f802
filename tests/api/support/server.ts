import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { afterAll, onTestFinished, TestRunner } from "vitest";
import { DATABASE_FILE } from "../../../server/disk/names.ts";
import { openClaimed } from "../../../server/host.ts";
import { createHttpServer } from "../../../server/http/server.ts";
import { rangesOf } from "../../../server/net/addresses.ts";
import { MIGRATED } from "./database.ts";

/** Some cores serve a whole file of tests. */
const whenDone = (work) => (TestRunner.getCurrentTest() ? onTestFinished : afterAll)(() => work());

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "satchel-"));
  whenDone(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function migratedFolder() {
  const folder = temporaryFolder();
  // These two bytes say that the database has a log, as a server's does.
  writeFileSync(join(folder, DATABASE_FILE), MIGRATED.slice().fill(2, 18, 20), { mode: 0o600 });
  return folder;
}

/** The server in this process, on a real file and a real socket. */
export function serveCore(platform, { data = migratedFolder(), allow = [], ...given } = {}) {
  const logged = [];
  const options = { data, instanceUrl: "", allowed: rangesOf(allow), appDirectory: "dist", platform, ...given };
  const host = openClaimed(options, { serve() {}, release() {} });
  const server = createHttpServer(host, { ...options, log: (line) => logged.push(line) });
  const origin = once(server.listen(0, "127.0.0.1"), "listening").then(
    () => `http://127.0.0.1:${server.address().port}`,
  );
  function stop() {
    host.beginClosing();
    server.close().closeAllConnections();
    host.close();
  }
  whenDone(stop);
  host.files.stored = storedFiles(join(data, "files"));

  function bytes() {
    host.app.services.platform.sql.run("PRAGMA wal_checkpoint(PASSIVE)");
    const copy = readFileSync(join(data, DATABASE_FILE));
    // A database in memory cannot have a log, and these two bytes say that it has.
    return new Uint8Array(copy.fill(1, 18, 20));
  }

  return {
    app: host.app,
    data,
    origin,
    logged,
    stop,
    upkeep: host.upkeep,
    database: { sql: host.app.services.platform.sql, bytes },
    fetch: async (path, init) => fetch(new URL(path, `${await origin}/api/v1/`), { redirect: "manual", ...init }),
  };
}

/** The files on disk, as far like a Map as the tests need. */
function storedFiles(root) {
  const pathOf = (name) => join(root, name.slice(0, 2), name);
  const keys = () =>
    readdirSync(root, { recursive: true })
      .map((path) => basename(path))
      .filter((name) => name.length > 2);
  const values = () => keys().map((name) => new Blob([readFileSync(pathOf(name))]));
  return {
    keys,
    values,
    get size() {
      return keys().length;
    },
    [Symbol.iterator]: () =>
      values()
        .map((blob, index) => [keys()[index], blob])
        .values(),
    async set(name, blob) {
      mkdirSync(join(root, name.slice(0, 2)), { recursive: true });
      writeFileSync(pathOf(name), await blob.text());
    },
    delete: (name) => rmSync(pathOf(name)),
    clear: () => keys().map((name) => rmSync(pathOf(name))),
  };
}
