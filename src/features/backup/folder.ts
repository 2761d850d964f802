import { createStore, del, get, set } from "idb-keyval";
import { BACKUP_FOLDER_KEY, FOLDER_STORE } from "../../../worker/contract/channel.ts";
import { call } from "../../api/client.ts";
import { t } from "../../locales/i18n.ts";

interface PickedFolder extends FileSystemDirectoryHandle {
  requestPermission(options: { mode: "readwrite" }): Promise<PermissionState>;
}

declare const window: Window & {
  showDirectoryPicker?(options: { id: string; mode: "readwrite" }): Promise<PickedFolder>;
};

const OWN_FOLDER = "Satchel backup";

const handles = createStore(...FOLDER_STORE);

export const canPickFolder = () => !!window.showDirectoryPicker;

export async function chooseFolder(): Promise<void> {
  const picked = await window.showDirectoryPicker?.({ id: "backup", mode: "readwrite" }).catch((error) => {
    if (error.name !== "AbortError") throw error;
  });
  if (!picked) return;
  const folder = await emptyFolderIn(picked);
  await set(BACKUP_FOLDER_KEY, folder, handles);
  const name = folder === picked ? picked.name : `${picked.name}/${folder.name}`;
  await call("POST backup/folder", { body: { name } });
}

/** Never one with something in it: that may be the backup of notes that this browser has lost. */
async function emptyFolderIn(picked: PickedFolder): Promise<FileSystemDirectoryHandle> {
  const names = new Set<string>();
  for await (const name of picked.keys()) names.add(name.toLowerCase());
  if (names.size === 0) return picked;
  for (let number = 1; ; number++) {
    const name = number === 1 ? OWN_FOLDER : `${OWN_FOLDER} ${number}`;
    if (!names.has(name.toLowerCase())) return picked.getDirectoryHandle(name, { create: true });
  }
}

/** The browser asks only in answer to a click. */
export async function resumeFolder(): Promise<void> {
  const folder = await get<PickedFolder>(BACKUP_FOLDER_KEY, handles);
  if (!folder) throw new Error(t("The browser has forgotten the folder. Stop its backups, and choose one again."));
  if ((await folder.requestPermission({ mode: "readwrite" })) !== "granted") {
    throw new Error(t("The browser did not allow the folder, so backups stay paused."));
  }
  // It answers only once the folder has caught up.
  call("POST backup:run").catch(console.warn);
}

export async function stopFolder(): Promise<void> {
  await call("DELETE backup/folder");
  await del(BACKUP_FOLDER_KEY, handles);
}
