import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { startCore } from "../api/support/core.ts";
import { openDatabase } from "../api/support/database.ts";
import { temporaryFolder } from "../api/support/server.ts";
import { run } from "./support/command.ts";

function folderWith(files) {
  const data = temporaryFolder();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(data, path)), { recursive: true });
    writeFileSync(join(data, path), content);
  }
  return data;
}

const start = (data) => startCore({ isEmpty: true, server: { data } });

function blankDatabase() {
  const database = openDatabase();
  database.sql.script("CREATE TABLE other (value)");
  return database.bytes();
}

test.each([
  ["missing", "files/", { "files/ab/abcd": "scan" }],
  ["empty", "files/", { "satchel.db": "", "files/ab/abcd": "scan" }],
  ["empty", "files/", { "satchel.db": blankDatabase(), "files/ab/abcd": "scan" }],
  ["missing", "snapshots/", { "snapshots/format-12.db": "old" }],
  ["missing", "satchel.db-wal", { "satchel.db-wal": "the newest notes" }],
  ["empty", "satchel.db-wal", { "satchel.db": "", "satchel.db-wal": "the newest notes" }],
])("a database that is %s beside %s is refused, and nothing is changed", (state, sign, files) => {
  const data = folderWith(files);
  expect(() => start(data)).toThrow(`satchel.db is ${state}, but a server has used this folder: it has ${sign}.`);
  for (const [path, content] of Object.entries(files)) {
    expect(readFileSync(join(data, path))).toEqual(Buffer.from(content));
  }
  expect(existsSync(join(data, "satchel.db"))).toBe("satchel.db" in files);
});

test("a server with no file on its disk notices the loss too, and so does every command", async () => {
  const data = temporaryFolder();
  start(data).stop();
  rmSync(join(data, "satchel.db"));
  const source = join(folderWith({ "memos.db": "unread" }), "memos.db");
  const commands = [["server", "--port", "0"], ["import", source], ["reset-password"], ["backup", temporaryFolder()]];
  for (const result of await Promise.all(commands.map((command) => run([...command, "--data", data])))) {
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("satchel.db is missing, but") });
  }
  expect(existsSync(join(data, "satchel.db"))).toBe(false);
});

test("a backup that is not whole is refused", () => {
  expect(() => start(folderWith({ "INCOMPLETE.txt": "" }))).toThrow("a backup that is not whole");
});

test("a folder that was only prepared for a server is taken as new", async () => {
  const data = folderWith({ "satchel.db": "", "files/.keep": "", "notes.txt": "mine" });
  mkdirSync(join(data, "files", "lost+found"));
  expect((await start(data).fetch("/healthz")).status).toBe(200);
});
