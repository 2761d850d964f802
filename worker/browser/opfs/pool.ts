import type { SAHPoolUtil, Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { slices } from "../../contract/slices.ts";
import { gatherWrites } from "../sqlite/gather-writes.ts";
import { DATABASE_PATH } from "./pool-files.ts";

const PROBE = ".opfs-sahpool-sync-check-";

/**
 * Opens SQLite's pool of files in a folder of OPFS. The library first creates and removes a file, to rule out
 * browsers far older than Satchel runs in. Over the quota that fails, which would lock people out of deleting and
 * exporting, so its probe is answered without a file.
 */
export async function installPool(sqlite3: Sqlite3Static, directory: string, capacity: number): Promise<SAHPoolUtil> {
  const folders = FileSystemDirectoryHandle.prototype;
  const { getFileHandle, removeEntry } = folders;
  const probe = { createSyncAccessHandle: async () => ({ close() {} }) } as FileSystemFileHandle;
  folders.getFileHandle = async function (name, options) {
    return name.startsWith(PROBE) ? probe : getFileHandle.call(this, name, options);
  };
  folders.removeEntry = async function (name, options) {
    if (!name.startsWith(PROBE)) await removeEntry.call(this, name, options);
  };
  const { createSyncAccessHandle } = FileSystemFileHandle.prototype;
  FileSystemFileHandle.prototype.createSyncAccessHandle = async function () {
    return gatherWrites(await createSyncAccessHandle.call(this));
  };
  const options = {
    name: `${directory}-${crypto.randomUUID()}`,
    directory,
    initialCapacity: capacity,
    // Without this, the library deletes the pool when it fails to open.
    preserveOnInitFailure: true,
  };
  try {
    const pool = await sqlite3.installOpfsSAHPoolVfs(options);
    await pool.reserveMinimumCapacity(capacity);
    return pool;
  } finally {
    Object.assign(folders, { getFileHandle, removeEntry });
    Object.assign(FileSystemFileHandle.prototype, { createSyncAccessHandle });
  }
}

export async function importDatabase(pool: SAHPoolUtil, content: Blob): Promise<void> {
  const chunks = slices(content);
  await pool.importDb(DATABASE_PATH, async () => (await chunks.next()).value);
}
