import type { LinkInput, SyncStatus } from "../../worker/contract/sync.ts";
import { call } from "./client.ts";
import { syncStatus } from "./host.ts";
import { USER_KEY } from "./session.ts";

export const readSync = () => callSync("GET", "sync");
export const patchSync = (body: Pick<SyncStatus, "fetchFiles">) => callSync("PATCH", "sync", body);
export const link = (body: LinkInput) => callSync("POST", "sync:link", body);
export const unlink = () => callSync("POST", "sync:unlink");
/** Resolves when the round is over, also if it failed. */
export const runSync = ({ compare = false } = {}) => callSync("POST", "sync:run", { compare });

export const SYNC_QUERY = { queryKey: [USER_KEY, "sync"], queryFn: readSync };

export const isLinked = (status?: SyncStatus): status is SyncStatus => !!status && status.state !== "UNLINKED";

async function callSync(method: string, path: string, body?: object): Promise<SyncStatus> {
  const before = syncStatus.peek();
  const status = await call<SyncStatus>(method, path, { body });
  // What was announced meanwhile took another way here, and may be newer than the reply.
  if (syncStatus.peek() === before) syncStatus.value = status;
  return status;
}
