import { constants } from "node:fs";
import { copyFile, mkdir, open, readdir, rename } from "node:fs/promises";
import { join, relative } from "node:path";
import { claim, command, requireData } from "../data/claim.ts";
import { FILES_FOLDER } from "../files/disk.ts";
import { syncDirectory } from "../files/durable.ts";
import { DATABASE_FILE } from "../sqlite/database.ts";
import { snapshotDatabase } from "../sqlite/snapshot.ts";

/** Copies a data directory as it is at one moment. The copy is a data directory itself. */
export async function backUp(data: string, destination: string): Promise<string> {
  requireData(data);
  if (relative(data, destination).split(/[\\/]/)[0] === FILES_FOLDER)
    throw new Error("a backup cannot lie among the files that it copies.");
  await mkdir(destination, { recursive: true, mode: 0o700 });
  if ((await readdir(destination)).length > 0)
    throw new Error(`${destination} is not empty. Name a new folder, so that no backup is overwritten.`);
  const { release, isHeld } = await holdStill(data);
  try {
    // It gets its name last, so that a backup that was cut off is not taken for a whole one.
    const unfinished = join(destination, `${DATABASE_FILE}.part`);
    (await snapshotDatabase(data, unfinished)).close();
    const count = await copyFiles(join(data, FILES_FOLDER), join(destination, FILES_FOLDER));
    if (!isHeld())
      throw new Error("the server was stopped during the backup. Remove the unfinished copy, and try again.");
    await rename(unfinished, join(destination, DATABASE_FILE));
    syncDirectory(destination);
    return `Copied the database and ${count} ${count === 1 ? "file" : "files"} to ${destination}`;
  } finally {
    release();
  }
}

async function holdStill(data: string): Promise<{ release(): void; isHeld(): boolean }> {
  const claimed = await claim(data);
  if (!("pid" in claimed)) {
    return { release: claimed.release, isHeld: () => true };
  }
  const connection = new AbortController();
  const response = await command(claimed, "hold", { signal: connection.signal });
  const end = () => connection.abort();
  response.arrayBuffer().then(end, end);
  return { release: end, isHeld: () => !connection.signal.aborted };
}

async function copy(from: string, to: string): Promise<void> {
  await copyFile(from, to, constants.COPYFILE_FICLONE);
  const file = await open(to, "r+");
  await file.datasync().finally(() => file.close());
}

/** Names with a suffix are thumbnails and other working files. */
async function copyFiles(from: string, to: string): Promise<number> {
  let count = 0;
  await mkdir(to);
  for (const folder of (await readdir(from).catch(() => [])).filter((name) => /^[\da-f]{2}$/.test(name))) {
    await mkdir(join(to, folder));
    const names = (await readdir(join(from, folder))).filter((name) => !name.includes("."));
    for (const name of names) await copy(join(from, folder, name), join(to, folder, name));
    syncDirectory(join(to, folder));
    count += names.length;
  }
  syncDirectory(to);
  return count;
}
