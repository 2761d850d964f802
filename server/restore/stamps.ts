import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { countRevocations, pauseAccess, revocationCount } from "../../worker/core/restore/pause.ts";
import type { Services } from "../../worker/core/services.ts";
import { readMeta, writeMeta } from "../../worker/core/store/meta.ts";
import { syncDirectory } from "../files/durable.ts";

/**
 * Tells a restored database from the one that the server left, by two empty files beside it. The database holds the time at which
 * `origin` was made, which no copy of that file keeps. The other is named by the database's count of revocations, which shows an older
 * database that was put into the same folder. Such a folder may then have two of those, and the highest counts.
 */

const FOLDER = "stamps";
const ORIGIN = "origin";

const RESTORED = `This data was restored or copied, so access that was revoked after the backup may be in it.
Everyone is signed out. Invitations are gone. Public access and sign-up are off until an admin turns them on.
Tokens, linked devices, secret links and webhooks are off until their owners turn them on, in Settings.
Satchel cannot know who was archived, demoted or deleted after the backup, whose password or two-step sign-in changed,
or which notes were made private or deleted. Do those again now. See docs/restoring.md.`;

interface Options {
  data: string;
  /** The operator vouches that this copy is the server's newest state. */
  isMoved?: boolean;
}

/** Pauses all access if the database was restored. Gives a `settled` that also keeps the folder's stamp up to date. */
export function watchForRestore(
  { data, isMoved }: Options,
  { platform, store }: Services,
  settled: () => Promise<void>,
) {
  const { sql } = platform;
  const folder = join(data, FOLDER);
  const originPath = join(folder, ORIGIN);
  const readOrigin = () => statSync(originPath, { bigint: true, throwIfNoEntry: false })?.birthtimeNs.toString();
  const readCounts = () => readdirSync(folder).filter((name) => /^\d+$/.test(name));

  const expected = readMeta(sql, "folderStamp");
  const origin = readOrigin();
  let stamped = origin === undefined ? -1 : Math.max(-1, ...readCounts().map(Number));
  // A database that has no stamp comes from an older release, and is taken as it is unless its folder has been stamped.
  const isCopy = expected === undefined ? stamped >= 0 : expected !== origin;
  const isRestored = isCopy || stamped > revocationCount(sql);

  function stampDatabase(): void {
    mkdirSync(folder, { recursive: true });
    if (origin === undefined) writeFileSync(originPath, "");
    syncDirectory(folder);
    syncDirectory(data);
    const isPausing = isRestored && !isMoved && !!sql.get("SELECT 1 FROM users");
    store.write((transaction) => {
      if (isPausing) pauseAccess(transaction);
      writeMeta(sql, "folderStamp", readOrigin() ?? "");
      writeMeta(sql, "revocations", String(Math.max(stamped, revocationCount(sql)) + 1));
    });
    if (isPausing) console.warn(RESTORED);
  }

  function stampFolder(count: number): void {
    stamped = count;
    try {
      writeFileSync(join(folder, String(count)), "");
      for (const name of readCounts()) if (Number(name) < count) rmSync(join(folder, name));
      syncDirectory(folder);
    } catch (error) {
      // With the disk full, people still have to read and delete.
      platform.reportError(error);
    }
  }

  if (isRestored || expected === undefined) stampDatabase();
  countRevocations(sql);
  return async () => {
    // The folder must never be ahead of what is on disk, or a power cut would look like a restore.
    const count = revocationCount(sql);
    await settled();
    if (count > stamped) stampFolder(count);
  };
}
