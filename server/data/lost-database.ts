import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DATABASE_FILE, FILES_FOLDER, SNAPSHOTS_FOLDER } from "../disk/names.ts";

/*
 * A server that made a new database in place of a lost one would look as if it had lost every note, and would hand itself to
 * the next person who signs up. So a new database is made only in a directory that has never had one.
 */

/** An empty file. Without it, a server with no attachments on its disk would leave no sign of its database. */
const MARK_FILE = "satchel.used";
const LOG_FILE = `${DATABASE_FILE}-wal`;

export function markAsUsed(directory: string): void {
  const mark = join(directory, MARK_FILE);
  if (!existsSync(mark)) writeFileSync(mark, "", { mode: 0o600 });
}

/** Comes before the database is opened, since SQLite deletes the log of an empty file. @throws Error that says what to do */
export function refuseLostDatabase(directory: string): void {
  const size = sizeOf(join(directory, DATABASE_FILE));
  if (size) return;
  if (existsSync(join(directory, "INCOMPLETE.txt"))) {
    throw new Error(
      `${directory} is a backup that is not whole. Its INCOMPLETE.txt says what it lacks, and how to use it all the same.`,
    );
  }
  const signs = signsOfUse(directory);
  if (sizeOf(join(directory, LOG_FILE))) signs.push(LOG_FILE);
  refuse(directory, size === undefined ? "missing" : "empty", signs);
}

/** For a database that has bytes but none of Satchel's tables, as another program leaves in place of a missing one. */
export const refuseBlankDatabase = (directory: string) => refuse(directory, "empty", signsOfUse(directory));

function refuse(directory: string, state: string, signs: string[]): void {
  if (signs.length === 0) return;
  throw new Error(
    `${join(directory, DATABASE_FILE)} is ${state}, but a server has used this folder: it has ${signs.join(", ")}. ` +
      "Put the database back or restore a backup. For a new server, name another folder with --data.",
  );
}

function signsOfUse(directory: string): string[] {
  const signs = [FILES_FOLDER, SNAPSHOTS_FOLDER]
    .filter((folder) => hasFile(join(directory, folder)))
    .map((folder) => `${folder}/`);
  if (existsSync(join(directory, MARK_FILE))) signs.push(MARK_FILE);
  return signs;
}

const sizeOf = (path: string) => statSync(path, { throwIfNoEntry: false })?.size;

/** A volume that is mounted there may bring `lost+found`, or hidden files of its own. */
function hasFile(folder: string): boolean {
  if (!existsSync(folder)) return false;
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== "lost+found" && !name.startsWith("."))
    .some((entry) => !entry.isDirectory() || hasFile(join(folder, entry.name)));
}
