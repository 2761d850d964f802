import { constants } from "node:fs";
import { copyFile, mkdir, readdir, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { ApiError, messageOf } from "../../worker/contract/errors.ts";
import { slices } from "../../worker/contract/slices.ts";
import { attachedFiles } from "../../worker/core/features/storage/check.ts";
import { damageOf, describeFault, type FileFault } from "../../worker/core/kernel/files/damage.ts";
import type { Sql } from "../../worker/core/kernel/sql/sql.ts";
import { hasCode, syncDirectory, syncFile, writeChunks } from "../disk/durable.ts";
import { FILES_FOLDER } from "../disk/names.ts";
import { filePath } from "../files/disk.ts";
import { fileBlob } from "../files/range-blob.ts";
import { findInBuckets } from "../files/used-buckets.ts";
import type { Outgoing } from "../net/outgoing.ts";

/** A bucket takes longer to answer than to be asked. */
const COPIED_TOGETHER = 4;
/** Each failure has taken several attempts, so a bucket that is down would keep a backup busy for hours. */
const MAX_BUCKET_FAILURES_IN_A_ROW = 8;

interface Copying {
  /** The copy of the database, which says what files there are. */
  sql: Sql;
  data: string;
  destination: string;
  outgoing: Outgoing;
}

export interface CopiedFiles {
  count: number;
  problems: string[];
  faults: Set<FileFault>;
}

/** Copies every attachment's file from the disk or a bucket, and checks the copy against its hash. @throws if there is no room. */
export async function copyFiles({ sql, data, destination, outgoing }: Copying): Promise<CopiedFiles> {
  const copied: CopiedFiles = { count: 0, problems: [], faults: new Set() };
  const bucketFailures: unknown[] = [];

  async function copyFromBucket(hash: string, target: string): Promise<boolean> {
    if (bucketFailures.length >= MAX_BUCKET_FAILURES_IN_A_ROW) throw bucketFailures.at(-1);
    try {
      const found = await findInBuckets(sql, outgoing, hash);
      if (found) await writeChunks(target, slices(found.content));
      bucketFailures.length = 0;
      return !!found;
    } catch (error) {
      bucketFailures.push(error);
      throw error;
    }
  }

  async function copy(file: { hash: string; size: number }): Promise<FileFault | undefined> {
    const target = filePath(destination, file.hash);
    await mkdir(dirname(target), { recursive: true });
    const isThere =
      (await copyFromDisk(filePath(data, file.hash), target)) || (await copyFromBucket(file.hash, target));
    const stored = isThere ? fileBlob(target, (await stat(target)).size) : undefined;
    return damageOf(stored, file, "BYTES", { giveWay: async () => {} });
  }

  function report({ hash, filename }: { hash: string; filename: string }, fault: FileFault, cause = ""): void {
    copied.faults.add(fault);
    copied.problems.push(`${describeFault(filename, fault).text} Its SHA-256 is ${hash}. ${cause}`.trim());
  }

  const root = join(destination, FILES_FOLDER);
  await mkdir(root, { mode: 0o700 });
  const queue = attachedFiles(sql);
  async function work(): Promise<void> {
    for (const file of queue) {
      try {
        const fault = await copy(file);
        if (fault) report(file, fault);
        else copied.count += 1;
      } catch (error) {
        if (isOutOfRoom(error)) throw new Error(`there is no room for the backup in ${destination}.`);
        report(file, "UNREADABLE", messageOf(error));
      }
    }
  }
  await Promise.all(Array.from({ length: COPIED_TOGETHER }, work));
  for (const folder of await readdir(root)) syncDirectory(join(root, folder));
  syncDirectory(root);
  return copied;
}

/** Says whether the file is there. */
async function copyFromDisk(source: string, target: string): Promise<boolean> {
  try {
    await copyFile(source, target, constants.COPYFILE_FICLONE);
  } catch (error) {
    if (hasCode(error, "ENOENT")) return false;
    throw error;
  }
  syncFile(target);
  return true;
}

const isOutOfRoom = (error: unknown) =>
  hasCode(error, "ENOSPC", "EDQUOT") || (error instanceof ApiError && error.reason === "STORAGE_FULL");
