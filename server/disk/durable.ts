import { closeSync, fsyncSync, openSync } from "node:fs";
import { open, rm } from "node:fs/promises";
import { storageFull } from "../../worker/contract/errors.ts";

/** A new file survives a power cut only once its directory is flushed too. Windows has no need, and no way. */
export function syncDirectory(path: string): void {
  if (process.platform !== "win32") sync(path, "r");
}

export const syncFile = (path: string) => sync(path, "r+");

function sync(path: string, flags: string): void {
  const fd = openSync(path, flags);
  try {
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

/** Gives the size. A file that could not be written whole is removed. @throws ApiError if there is no room. */
export async function writeChunks(
  path: string,
  chunks: AsyncIterable<Uint8Array>,
  { flush = true } = {},
): Promise<number> {
  let size = 0;
  try {
    const file = await open(path, "w", 0o600);
    try {
      for await (const chunk of chunks) {
        await file.writeFile(chunk);
        size += chunk.length;
      }
      if (flush) await file.datasync();
    } finally {
      await file.close();
    }
    return size;
  } catch (error) {
    await rm(path, { force: true });
    throw hasCode(error, "ENOSPC", "EDQUOT") ? storageFull() : error;
  }
}

export const hasCode = (error: unknown, ...codes: string[]) =>
  codes.includes((error as NodeJS.ErrnoException).code ?? "");
