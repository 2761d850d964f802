import { ApiError } from "../../contract/errors.ts";
import { message } from "../../contract/message.ts";
import { slices } from "../../contract/slices.ts";
import { SNAPSHOT_CAUSES, type Snapshot } from "../../contract/transfer.ts";
import { formatTime } from "../../contract/wire.ts";
import { explainQuota, ignoreMissing, opfsFolder, writeFile } from "../opfs/files.ts";
import type { PoolFile } from "../opfs/pool-files.ts";

/** Copies of the database from before it was migrated or replaced: a folder each, named by its time and cause. */

const DIRECTORY = "satchel-snapshots";
/** Written last. A folder without it is what a closed tab left. */
const WHOLE = "whole";
const KEPT = 3;

export type DatabaseFile = Pick<PoolFile, "name" | "content">;

export async function takeSnapshot(cause: Snapshot["cause"], files: DatabaseFile[]): Promise<void> {
  const id = `${Date.now()}-${cause}`;
  try {
    const folder = await (await opfsFolder(DIRECTORY)).getDirectoryHandle(id, { create: true });
    for (const { name, content } of files) await writeFile(folder, name, slices(content));
    await writeFile(folder, WHOLE, []);
  } catch (error) {
    await removeSnapshot(id).catch(() => {});
    throw explainQuota(error);
  }
  // A damaged database may hold the only copy of some words, so it stays until its owner removes it.
  const snapshots = await listSnapshots();
  const surplus = snapshots.filter((snapshot) => snapshot.cause !== "DAMAGE").slice(KEPT);
  const kept = snapshots.filter((snapshot) => !surplus.includes(snapshot)).map(({ name }) => name);
  for (const id of await ids()) if (!kept.includes(snapshotName(id))) await removeSnapshot(id);
}

/** Newest first. */
export async function listSnapshots(): Promise<Snapshot[]> {
  const snapshots: Snapshot[] = [];
  for (const id of (await ids()).sort().reverse()) {
    const files = await filesOf(id);
    const cause = SNAPSHOT_CAUSES.find((known) => id.endsWith(known));
    if (!files || !cause) continue;
    const size = files.reduce((sum, { content }) => sum + content.size, 0);
    snapshots.push({ name: snapshotName(id), createTime: formatTime(Number.parseInt(id, 10) / 1000), cause, size });
  }
  return snapshots;
}

/** The database first. @throws ApiError */
export async function requireSnapshot(id: string): Promise<DatabaseFile[]> {
  const files = (await ids()).includes(id) && (await filesOf(id));
  if (!files) {
    throw new ApiError(
      "notFound",
      message("snapshot.not-found", 'Snapshot "{id}" was not found.', { id: id.slice(0, 100) }),
    );
  }
  return files.sort((a, b) => a.name.length - b.name.length);
}

export async function removeSnapshot(id: string): Promise<void> {
  await (await opfsFolder(DIRECTORY)).removeEntry(id, { recursive: true }).catch(ignoreMissing);
}

/** A damaged database stays, because it may hold the only copy of some words. */
export async function eraseSnapshots(): Promise<void> {
  for (const id of await ids()) if (!id.endsWith("DAMAGE")) await removeSnapshot(id);
}

const snapshotName = (id: string) => `snapshots/${id}`;

async function ids(): Promise<string[]> {
  const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle(DIRECTORY).catch(ignoreMissing);
  const names: string[] = [];
  for await (const name of folder?.keys() ?? []) names.push(name);
  return names;
}

async function filesOf(id: string): Promise<DatabaseFile[] | undefined> {
  const files: DatabaseFile[] = [];
  for await (const [name, handle] of await (await opfsFolder(DIRECTORY)).getDirectoryHandle(id)) {
    if (handle instanceof FileSystemFileHandle) files.push({ name, content: await handle.getFile() });
  }
  return files.some(({ name }) => name === WHOLE) ? files.filter(({ name }) => name !== WHOLE) : undefined;
}
