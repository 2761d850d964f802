import { watchBackup } from "../features/backup/watch-backup.ts";
import { watchSafekeeping } from "../features/safekeeping/watch-safekeeping.ts";
import { watchScripts } from "../features/scripts/watch-scripts.ts";
import { watchSync } from "../features/sync/watch-sync.ts";
import { watchVault } from "../features/vault/watch-vault.ts";

/** What a tab looks after where the notes are on the device. Returns a way to stop. */
export function watchDevice(): () => void {
  const stops = [watchBackup(), watchSync(), watchVault(), watchScripts(), watchSafekeeping()];
  return () => {
    for (const stop of stops) stop();
  };
}
