import type { LinkInput, SyncStatus } from "../../worker/contract/sync.ts";
import { call } from "./client.ts";
import { syncStatus } from "./host.ts";
import { USER_KEY } from "./session.ts";

export const readSync = () => keepStatus(call("GET sync"));
export const patchSync = (body: Pick<SyncStatus, "fetchFiles">) => keepStatus(call("PATCH sync", { body }));
export const link = (body: LinkInput) => keepStatus(call("POST sync:link", { body }));
export const unlink = () => keepStatus(call("POST sync:unlink"));
/** Resolves when the round is over, also if it failed. */
export const runSync = ({ compare = false } = {}) => keepStatus(call("POST sync:run", { body: { compare } }));

export const SYNC_QUERY = { queryKey: [USER_KEY, "sync"], queryFn: readSync };

export const isLinked = (status?: SyncStatus): status is SyncStatus => !!status && status.state !== "UNLINKED";

async function keepStatus(reply: Promise<SyncStatus>): Promise<SyncStatus> {
  const before = syncStatus.peek();
  const status = await reply;
  // What was announced meanwhile took another way here, and may be newer than the reply.
  if (syncStatus.peek() === before) syncStatus.value = status;
  return status;
}
