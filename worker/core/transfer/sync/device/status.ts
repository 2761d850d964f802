import { foldKey, SYNC_CONFLICT } from "../../../../contract/attribute-keys.ts";
import type { ApiError } from "../../../../contract/errors.ts";
import type { SyncStatus } from "../../../../contract/sync.ts";
import { formatTime } from "../../../../contract/wire.ts";
import { one } from "../../../kernel/sql/sql.ts";
import type { Stores } from "../../../kernel/stores.ts";
import { missingFileCount } from "../../../model/files/remote-files.ts";
import { readCredential, readLink } from "../../../model/replica/link.ts";
import { userById } from "../../../model/users/users.ts";
import { KIND_NAMES, kindOf, sqlListOf } from "../kinds.ts";
import { countWithheld } from "./withhold.ts";

/** To a person, a record that is never edited, such as a revision, is no change of its own. */
const IMMUTABLE_KINDS = sqlListOf(KIND_NAMES.filter((name) => kindOf(name).isImmutable));

/** What is known of sync only while the app runs. */
interface Activity {
  isBusy: boolean;
  receivedCount: number;
  problem?: ApiError;
}

export function statusOf(
  stores: Pick<Stores, "platform" | "store">,
  { isBusy, receivedCount, problem }: Activity,
): SyncStatus {
  const { sql } = stores.platform;
  const link = readLink(sql);
  const counts = one<Pick<SyncStatus, "pendingCount" | "refusedCount" | "conflictCount">>(
    sql,
    `SELECT max(EXISTS (SELECT 1 FROM pending WHERE cause IS NULL), (SELECT count(*) FROM pending)
         - (SELECT count(*) FROM pending WHERE kind IN (${IMMUTABLE_KINDS}))
         - (SELECT count(*) FROM pending WHERE cause IS NOT NULL AND +kind NOT IN (${IMMUTABLE_KINDS}))) AS pendingCount,
       (SELECT count(*) FROM pending WHERE hold = 'REFUSED') AS refusedCount,
       (SELECT count(DISTINCT n.id) FROM attributes a CROSS JOIN notes n ON n.id = a.note_id
        WHERE a.folded_key = ? AND n.author_id = ? AND n.state != 'DELETED') AS conflictCount`,
    [foldKey(SYNC_CONFLICT), link?.userId ?? 0],
  );
  const { withheldCount, lockedCount } = countWithheld(stores);
  const isOffline = problem?.reason === "SERVER_UNREACHABLE";

  function stateOf(): SyncStatus["state"] {
    if (readCredential(sql) === undefined) return "UNLINKED";
    if (isOffline) return "OFFLINE";
    if (problem || counts.refusedCount + counts.conflictCount + lockedCount > 0) return "ATTENTION";
    return isBusy || counts.pendingCount + withheldCount > 0 || !link?.successTime ? "SYNCING" : "SYNCED";
  }

  return {
    state: stateOf(),
    serverUrl: link?.serverUrl ?? "",
    deviceName: link?.deviceName,
    username: link ? userById(sql, link.userId).username : "",
    ...counts,
    lockedCount,
    missingFileCount: missingFileCount(sql),
    receivedCount,
    fetchFiles: link?.fetchFiles ?? "ALL",
    lastSuccessTime: link?.successTime === undefined ? undefined : formatTime(Math.floor(link.successTime / 1000)),
    lastError: problem?.message ?? "",
    lastErrorInfo: problem?.info,
    lastErrorReason: problem?.reason,
  };
}
