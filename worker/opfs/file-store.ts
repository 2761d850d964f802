import { storageFull } from "../contract/errors.ts";
import type { FileStore } from "../core/platform.ts";

const DIRECTORY = "satchel-files";

/** Files on OPFS, in folders named by their first two characters. */
export function createFileStore(): FileStore {
  async function folderOf(name: string, create = false): Promise<FileSystemDirectoryHandle> {
    const files = await (await navigator.storage.getDirectory()).getDirectoryHandle(DIRECTORY, { create });
    return files.getDirectoryHandle(name.slice(0, 2), { create });
  }

  const read = async (name: string) => (await (await folderOf(name)).getFileHandle(name)).getFile();
  const remove = async (name: string) => (await folderOf(name)).removeEntry(name);

  async function write(name: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
    // Old Safari has no `createWritable`.
    const file = await (
      await (await folderOf(name, true)).getFileHandle(name, { create: true })
    ).createSyncAccessHandle();
    try {
      file.truncate(0);
      for await (const chunk of chunks) if (file.write(chunk) !== chunk.length) throw storageFull();
      file.flush();
    } finally {
      file.close();
    }
  }

  return {
    read: (name) => read(name).catch(ignoreMissing),
    remove: (name) => remove(name).catch(ignoreMissing),
    write: (name, chunks) =>
      write(name, chunks).catch(async (error) => {
        await remove(name).catch(ignoreMissing);
        throw error instanceof DOMException && error.name === "QuotaExceededError" ? storageFull() : error;
      }),
  };
}

function ignoreMissing(error: unknown): undefined {
  if (error instanceof DOMException && error.name === "NotFoundError") return undefined;
  throw error;
}
