import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";

const PROGRAM = `
  const { DatabaseSync, backup } = require("@photostructure/sqlite");
  const db = new DatabaseSync(process.argv[1], { timeout: 30_000 });
  const lines = require("node:readline").createInterface({ input: process.stdin });
  lines.on("line", async (line) => {
    const [, copy] = /^\\.backup (.*)/.exec(line) ?? [];
    console.log(JSON.stringify(copy ? await backup(db, copy, { rate: -1 }) : db.prepare(line).all()));
  });
  lines.on("close", () => db.close());`;

/** A second process that opens a server's database, as the sqlite3 shell would. It takes a statement, or `.backup FILE`. */
export function openInOtherProgram(data) {
  const child = spawn(process.execPath, ["-e", PROGRAM, join(data, "satchel.db")], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function ask(line) {
    child.stdin.write(`${line}\n`);
    return JSON.parse((await answers.next()).value);
  }
  const countNotes = async () => (await ask("SELECT count(*) AS count FROM notes"))[0].count;
  return {
    ask,
    countNotes,
    /** Keeps a read open, and gives the number of notes that it sees. */
    beginRead: () => ask("BEGIN").then(countNotes),
    async close() {
      child.stdin.end();
      await exited;
    },
  };
}
