import type { FileStore } from "../../core/kernel/platform/platform.ts";
import { explainQuota, ignoreMissing, writeFile } from "./files.ts";

const DIRECTORY = "satchel-files";

/** Files on OPFS, in folders named by their first two characters. */
export function createFileStore(): FileStore {
  async function folderOf(name: string, create = false): Promise<FileSystemDirectoryHandle> {
    const files = await (await navigator.storage.getDirectory()).getDirectoryHandle(DIRECTORY, { create });
    return files.getDirectoryHandle(name.slice(0, 2), { create });
  }

  const read = async (name: string) => (await (await folderOf(name)).getFileHandle(name)).getFile();
  const remove = async (name: string) => (await folderOf(name)).removeEntry(name);

  return {
    read: (name) => read(name).catch(ignoreMissing),
    remove: (name) => remove(name).catch(ignoreMissing),
    async write(name, chunks) {
      const folder = await folderOf(name, true).catch((error) => Promise.reject(explainQuota(error)));
      await writeFile(folder, name, chunks);
    },
  };
}
