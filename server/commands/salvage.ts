import { existsSync, statSync } from "node:fs";
import { copyFile, rename, writeFile } from "node:fs/promises";
import type { BlockList } from "node:net";
import { join } from "node:path";
import { messageOf } from "../../worker/contract/errors.ts";
import { salvageDatabase } from "../../worker/core/transfer/salvage/salvage.ts";
import { claim, requireData } from "../data/claim.ts";
import { syncDirectory, syncFile } from "../disk/durable.ts";
import { DATABASE_FILE } from "../disk/names.ts";
import { filePath } from "../files/disk.ts";
import { rangesOf } from "../net/addresses.ts";
import { connect, removeDatabase } from "../sqlite/database.ts";
import { copyFilesOf, INCOMPLETE_DATABASE, MAX_PRINTED_PROBLEMS, makeEmptyFolder } from "./backup.ts";

const REPORT = "SALVAGED.txt";
const WORKING_COPY = "damaged.db";

/** Makes a new data directory of all that can be read in one whose database is damaged. That database is never opened. */
export async function salvage(data: string, destination: string, allowed = rangesOf([])): Promise<string> {
  requireData(data);
  await makeEmptyFolder(data, destination);
  const claimed = await claim(data);
  if ("pid" in claimed)
    throw new Error("the server is running. Stop it first, or what is saved meanwhile stays behind.");
  const working = join(destination, WORKING_COPY);
  const unfinished = join(destination, INCOMPLETE_DATABASE);
  let losses: string[];
  try {
    for (const suffix of ["", "-wal"]) {
      const source = join(data, DATABASE_FILE + suffix);
      if (existsSync(source)) await copyFile(source, working + suffix);
    }
    losses = await copyReadable(data, destination, allowed);
  } catch (error) {
    await removeDatabase(unfinished);
    throw new Error(
      `nothing was salvaged. ${messageOf(error)}\n"Damage" in docs/operators/backups.md has the next steps.`,
    );
  } finally {
    await removeDatabase(working);
    claimed.release();
  }
  const lines = losses.length > 0 ? losses : ["Nothing was found to be lost."];
  await writeFile(join(destination, REPORT), `${lines.join("\n")}\n`, { flush: true, mode: 0o600 });
  syncFile(unfinished);
  await rename(unfinished, join(destination, DATABASE_FILE));
  syncDirectory(destination);
  return [
    ...lines.slice(0, MAX_PRINTED_PROBLEMS),
    `${destination} has all that could be read, and its ${REPORT} lists what could not. ${data} is as it was.`,
    `Start the server with --data ${destination}. It takes that for a restored backup: see docs/operators/restoring.md.`,
    "A search for #salvaged finds the notes that have lost something.",
  ].join("\n");
}

async function copyReadable(data: string, destination: string, allowed: BlockList): Promise<string[]> {
  const damaged = connect(join(destination, WORKING_COPY));
  const { sql, close } = connect(join(destination, INCOMPLETE_DATABASE));
  const sizeOfFile = async (hash: string) => statSync(filePath(data, hash), { throwIfNoEntry: false })?.size;
  try {
    const losses = await salvageDatabase({ damaged: damaged.sql, sql, sizeOfFile }, async () => {});
    const { problems } = await copyFilesOf(sql, data, destination, allowed);
    return [...losses.map(({ text }) => text), ...problems];
  } finally {
    damaged.close();
    close();
  }
}
