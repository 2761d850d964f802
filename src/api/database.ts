import type { Snapshot } from "../../worker/contract/transfer.ts";
import { queryClient } from "./cache.ts";
import { call } from "./client.ts";

export const listSnapshots = async () => (await call("GET snapshots")).snapshots;

export const restoreFile = (file: File) =>
  replacing(call("POST database:restore", { query: { filename: file.name }, body: file }));
export const restoreSnapshot = ({ name }: Snapshot) => replacing(call("POST snapshots/{id}:restore", { name }));
export const salvageDatabase = () => replacing(call("POST database:salvage"));
export const startAfresh = () => replacing(call("POST database:reset"));

/** Nothing that was read from the old database holds for the new one. */
async function replacing<Reply>(done: Promise<Reply>): Promise<Reply> {
  const reply = await done;
  await queryClient.resetQueries();
  return reply;
}
