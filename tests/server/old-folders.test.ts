import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { connect } from "../../server/sqlite/database.ts";
import { formatOf } from "../../worker/core/migrations/migrate.ts";
import { startCore } from "../api/support/core.ts";
import { openDatabase } from "../api/support/database.ts";
import { temporaryFolder } from "../api/support/server.ts";
import { filesOf } from "../api/support/transfer.ts";

const RELEASES = readdirSync("tests/api/releases").filter((name) => /^\d/.test(name));
const NOTES = "SELECT uid, title, content FROM notes JOIN note_bodies ON note_id = id ORDER BY uid";

test.each(RELEASES)(
  "the folder of release %s opens, with the log that a crash left, and is copied first",
  async (release) => {
    const files = filesOf(readFileSync(`tests/api/releases/${release}/server.zip`));
    const running = temporaryFolder();
    const data = temporaryFolder();
    for (const [path, bytes] of Object.entries(files)) {
      mkdirSync(dirname(join(data, path)), { recursive: true });
      writeFileSync(join(data, path), bytes);
    }
    const released = openDatabase(files["satchel.db"]).sql;

    // Those releases left a log with no -shm file beside it.
    copyFileSync(join(data, "satchel.db"), join(running, "satchel.db"));
    const crashing = connect(join(running, "satchel.db"));
    crashing.sql.script("PRAGMA journal_mode = WAL; INSERT INTO meta VALUES ('last', 'only in the log')");
    for (const name of ["satchel.db", "satchel.db-wal"]) copyFileSync(join(running, name), join(data, name));
    crashing.close();

    const core = startCore({ server: { data } });
    const snapshotBytes = readFileSync(join(data, "snapshots", `format-${formatOf(released)}.db`));
    const snapshot = openDatabase(new Uint8Array(snapshotBytes)).sql;
    for (const sql of [core.sql, snapshot]) {
      expect(sql.all(NOTES)).toEqual(released.all(NOTES));
      expect(sql.get("SELECT value FROM meta WHERE key = 'last'")).toEqual({ value: "only in the log" });
    }
    expect(await core.post("storage:check")).toMatchObject({ ok: true });
  },
);
