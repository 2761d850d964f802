import { storageFull } from "../../contract/errors.ts";

/** What the users of OPFS share. */

const ROOM_PROBE = "satchel-room";
/** A flush blocks the worker for as long as its bytes take, so a large file gets many. */
const FLUSH_BYTES = 4 * 1024 * 1024;

export async function opfsFolder(name: string): Promise<FileSystemDirectoryHandle> {
  return (await navigator.storage.getDirectory()).getDirectoryHandle(name, { create: true });
}

/** Resolves once the bytes are on disk. If it fails, the file is gone. @throws ApiError if there is no room. */
export async function writeFile(
  folder: FileSystemDirectoryHandle,
  name: string,
  chunks: AsyncIterable<Uint8Array> | Uint8Array[],
): Promise<void> {
  try {
    // Old Safari has no `createWritable`.
    const file = await (await folder.getFileHandle(name, { create: true })).createSyncAccessHandle();
    try {
      file.truncate(0);
      let unflushed = 0;
      for await (const chunk of chunks) {
        if (file.write(chunk) !== chunk.length) throw storageFull();
        unflushed += chunk.length;
        if (unflushed < FLUSH_BYTES) continue;
        file.flush();
        unflushed = 0;
      }
      file.flush();
    } finally {
      file.close();
    }
  } catch (error) {
    await folder.removeEntry(name).catch(ignoreMissing);
    throw explainQuota(error);
  }
}

export const readFile = (folder: FileSystemDirectoryHandle, name: string) =>
  folder
    .getFileHandle(name)
    .then((handle) => handle.getFile())
    .catch(ignoreMissing);

export async function freeBytes(): Promise<number> {
  const { usage = 0, quota = Number.POSITIVE_INFINITY } = await navigator.storage.estimate();
  return quota - usage;
}

/** Chrome's estimate is a fixed figure, against fingerprinting. So the room is claimed, by a file with a length and no bytes. */
export const hasRoomFor = (bytes: number): Promise<boolean> =>
  navigator.locks.request(ROOM_PROBE, async () => {
    const root = await navigator.storage.getDirectory();
    try {
      const probe = await (await root.getFileHandle(ROOM_PROBE, { create: true })).createSyncAccessHandle();
      try {
        probe.truncate(bytes);
        probe.truncate(0);
      } finally {
        probe.close();
      }
      return true;
    } catch (error) {
      if (isQuotaError(error)) return false;
      throw error;
    } finally {
      await root.removeEntry(ROOM_PROBE).catch(ignoreMissing);
    }
  });

export const isQuotaError = (error: unknown) => error instanceof DOMException && error.name === "QuotaExceededError";
export const explainQuota = (error: unknown) => (isQuotaError(error) ? storageFull() : error);

export function ignoreMissing(error: unknown): undefined {
  if (error instanceof DOMException && error.name === "NotFoundError") return undefined;
  throw error;
}
