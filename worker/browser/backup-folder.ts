import { createStore, get } from "idb-keyval";
import { BACKUP_FOLDER_KEY, FOLDER_STORE } from "../contract/channel.ts";
import type { Folder } from "../core/kernel/platform/platform.ts";
import { ignoreMissing } from "./opfs/files.ts";

interface PickedFolder extends FileSystemDirectoryHandle {
  queryPermission(options: { mode: "readwrite" }): Promise<PermissionState>;
}

const handles = createStore(...FOLDER_STORE);

/** The folder that a tab picked. Only a tab can ask for permission; the worker can only find that it has lapsed. */
export async function pickedFolder(): Promise<Folder | undefined> {
  const root = await get<PickedFolder>(BACKUP_FOLDER_KEY, handles);
  if ((await root?.queryPermission({ mode: "readwrite" })) !== "granted" || !root) return undefined;

  async function locate(path: string, create = false): Promise<[FileSystemDirectoryHandle, string]> {
    const parts = path.split("/");
    let folder = root as FileSystemDirectoryHandle;
    for (const part of parts.slice(0, -1)) folder = await folder.getDirectoryHandle(part, { create });
    return [folder, parts.at(-1) ?? ""];
  }

  return {
    read: (path) =>
      locate(path)
        .then(async ([folder, name]) => (await folder.getFileHandle(name)).getFile())
        .catch(ignoreMissing),
    async remove(path) {
      const removeAt = (at: string) => locate(at).then(([folder, name]) => folder.removeEntry(name));
      await removeAt(path).catch(ignoreMissing);
      try {
        for (const parts = path.split("/"); parts.pop() && parts.length > 0; ) await removeAt(parts.join("/"));
      } catch {
        // This folder has something in it.
      }
    },
    async write(path, chunks) {
      const [folder, name] = await locate(path, true);
      const writer = await (await folder.getFileHandle(name, { create: true })).createWritable();
      try {
        for await (const chunk of chunks) await writer.write(chunk as Uint8Array<ArrayBuffer>);
      } catch (error) {
        await writer.abort().catch(() => {});
        throw error;
      }
      await writer.close();
    },
  };
}
