import { foldKey, SYNC_CONFLICT } from "../../../../contract/attribute-keys.ts";
import type { ApiError } from "../../../../contract/errors.ts";
import type { SyncStatus } from "../../../../contract/sync.ts";
import { formatTime } from "../../../../contract/wire.ts";
import type { Platform } from "../../../kernel/platform/platform.ts";
import { one } from "../../../kernel/sql/sql.ts";
import { hasOverlay } from "../../../model/content/overlay.ts";
import { readCredential, readLink } from "../../../model/replica/link.ts";
import { userById } from "../../../model/users/users.ts";
import { missingFileCount } from "./files.ts";
import { countAwaitingKey } from "./withhold.ts";

/** What is known of sync only while the app runs. */
interface Activity {
  isBusy: boolean;
  receivedCount: number;
  problem?: ApiError;
}

export function statusOf(platform: Platform, { isBusy, receivedCount, problem }: Activity): SyncStatus {
  const { sql } = platform;
  const link = readLink(sql);
  const counts = one<Pick<SyncStatus, "pendingCount" | "refusedCount" | "conflictCount">>(
    sql,
    // To a person, a revision is no change of its own.
    `SELECT max(EXISTS (SELECT 1 FROM pending WHERE cause IS NULL), (SELECT count(*) FROM pending)
         - (SELECT count(*) FROM pending WHERE kind = 'revision')
         - (SELECT count(*) FROM pending WHERE cause IS NOT NULL AND +kind != 'revision')) AS pendingCount,
       (SELECT count(*) FROM pending WHERE hold = 'REFUSED') AS refusedCount,
       (SELECT count(DISTINCT n.id) FROM attributes a CROSS JOIN notes n ON n.id = a.note_id
        WHERE a.folded_key = ? AND n.author_id = ? AND n.state != 'DELETED') AS conflictCount`,
    [foldKey(SYNC_CONFLICT), link?.userId ?? 0],
  );
  const awaitingKeyCount = countAwaitingKey(sql);
  // While the vault is unlocked they are being encrypted, and nobody has to act.
  const lockedCount = awaitingKeyCount > 0 && !hasOverlay(sql) ? awaitingKeyCount : 0;
  const isOffline = problem?.reason === "SERVER_UNREACHABLE";

  function stateOf(): SyncStatus["state"] {
    if (readCredential(sql) === undefined) return "UNLINKED";
    if (isOffline) return "OFFLINE";
    if (problem || counts.refusedCount + counts.conflictCount + lockedCount > 0) return "ATTENTION";
    return isBusy || counts.pendingCount + awaitingKeyCount > 0 || !link?.successTime ? "SYNCING" : "SYNCED";
  }

  return {
    state: stateOf(),
    serverUrl: link?.serverUrl ?? "",
    deviceName: link?.deviceName,
    username: link ? userById(sql, link.userId).username : "",
    ...counts,
    lockedCount,
    missingFileCount: missingFileCount(platform),
    receivedCount,
    fetchFiles: link?.fetchFiles ?? "ALL",
    lastSuccessTime: link?.successTime === undefined ? undefined : formatTime(Math.floor(link.successTime / 1000)),
    lastError: problem?.message ?? "",
    lastErrorReason: problem?.reason,
  };
}
