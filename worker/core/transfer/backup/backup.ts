import { infoOf } from "../../../contract/errors.ts";
import { loaded } from "../../../contract/loaded.ts";
import type { Message } from "../../../contract/message.ts";
import type { BackupStatus } from "../../../contract/transfer.ts";
import { checkForBackup, hasFailedCheck } from "../../features/storage/check.ts";
import { knownDamagedTexts } from "../../features/storage/damaged-texts.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Services } from "../../kernel/services.ts";
import { deleteMeta, readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import { one } from "../../kernel/sql/sql.ts";
import { presentGaps, type StoredGaps } from "./gaps.ts";
import { recordBackup } from "./last-backup.ts";

/** The folder is searched for missing files at the start, and after that no more often than this. */
const CHECK_MILLISECONDS = 10 * 60 * 1000;
/** The folder catches up after every edit, which is too often to read the whole database. */
const DATABASE_CHECK_MILLISECONDS = 24 * 60 * 60 * 1000;

/** The backup folder: a copy in the layout of an export, which follows the change log. */
export interface Backup {
  /** Resolves once the folder has caught up, or cannot. It never rejects: `status` tells of a failure. */
  run(): Promise<void>;
  /** Starts afresh with the platform's folder for one user's notes, or with no name stops. The files in the last one stay. */
  setFolder(userId: number, name?: string): Promise<void>;
  status(userId: number): Promise<BackupStatus["folder"]>;
}

export const backupOf = ({ service }: Pick<Services, "service">) => service(createBackup);

function createBackup({ platform: host, store, files }: Services): Backup {
  // Files are checked as they are read, so that a damaged one is not copied over a good one.
  const platform: Platform = { ...host, files: { ...host.files, read: files.read } };
  const { sql } = platform;
  let running: Promise<void> | undefined;
  let stop = new AbortController();
  let error: Message | undefined;
  let nextCheck = 0;

  async function catchUp(): Promise<void> {
    const owner = { id: ownerId() };
    // A folder whose user was deleted keeps what it has.
    const isWanted =
      readMeta(sql, "backupFolder") !== undefined &&
      !!sql.get("SELECT 1 FROM users WHERE id = ? AND state = 'NORMAL'", [owner.id]);
    const folder = isWanted && (await platform.backupFolder());
    if (!folder) return;
    const { openMirror } = await loaded(import("./mirror.ts"));
    const mirror = await openMirror(platform, store, owner, folder);
    let wrote = false;
    while (!stop.signal.aborted && (await mirror.writeSome())) wrote = true;
    const head = cursor();
    const isCheckDue = platform.now() >= nextCheck;
    if (isCheckDue) {
      await mirror.refillSome(stop.signal);
      nextCheck = platform.now() + CHECK_MILLISECONDS;
    }
    const hadGaps = !!readGaps();
    if (isCheckDue || hadGaps || mirror.hasLeftOut()) {
      const gaps = await mirror.fillGaps(stop.signal, isCheckDue);
      if (!stop.signal.aborted) storeGaps(gaps);
    }
    if (stop.signal.aborted) return;
    if ((wrote || hadGaps) && (await passesDatabaseCheck()) && !readGaps())
      recordBackup(store, owner.id, { time: Math.floor(platform.now() / 1000), head });
    // Changes that came meanwhile found this run under way.
    if (sql.get("SELECT 1 FROM changes WHERE seq > ?", [cursor()])) return catchUp();
    error = undefined;
  }

  async function passesDatabaseCheck(): Promise<boolean> {
    const age = platform.now() - Number(readMeta(sql, "backupDatabaseCheckTime") ?? 0);
    const hasWholeTexts = () => knownDamagedTexts(sql, ownerId()).length === 0;
    if (age >= 0 && age < DATABASE_CHECK_MILLISECONDS) return !hasFailedCheck(sql) && hasWholeTexts();
    const { isDatabaseDamaged } = await checkForBackup({ platform, store });
    store.write(() => writeMeta(sql, "backupDatabaseCheckTime", String(platform.now())));
    return !isDatabaseDamaged && hasWholeTexts();
  }

  const readGaps = (): StoredGaps | undefined => JSON.parse(readMeta(sql, "backupGaps") ?? "null") ?? undefined;

  function storeGaps(gaps: StoredGaps): void {
    const json = gaps.fileCount > 0 ? JSON.stringify(gaps) : undefined;
    if (json === readMeta(sql, "backupGaps")) return;
    store.write(() => (json ? writeMeta(sql, "backupGaps", json) : deleteMeta(sql, "backupGaps")));
  }

  const ownerId = () => Number(readMeta(sql, "backupUser") ?? 1);
  const cursor = () => Number(readMeta(sql, "backupCursor") ?? 0);

  return {
    run() {
      running ??= catchUp()
        .catch((cause) => {
          error = infoOf(cause);
        })
        .finally(() => {
          running = undefined;
        });
      return running;
    },
    async setFolder(userId, name) {
      stop.abort();
      await running;
      stop = new AbortController();
      error = undefined;
      store.write(() => {
        deleteMeta(sql, "backupFolder", "backupCursor", "backupGaps", "backupDatabaseCheckTime");
        sql.run("DELETE FROM backup_files");
        writeMeta(sql, "backupUser", String(userId));
        if (name !== undefined) writeMeta(sql, "backupFolder", name);
      });
    },
    async status(userId) {
      const name = readMeta(sql, "backupFolder");
      if (name === undefined || userId !== ownerId()) return undefined;
      const isAllowed = !!(await platform.backupFolder());
      const { pending } = one<{ pending: number }>(sql, "SELECT count(*) AS pending FROM changes WHERE seq > ?", [
        cursor(),
      ]);
      const isDatabaseDamaged = hasFailedCheck(sql) || undefined;
      const texts = knownDamagedTexts(sql, userId);
      const incomplete = presentGaps(sql, { files: [], fileCount: 0, ...readGaps(), texts, isDatabaseDamaged }, userId);
      const state = folderState({ isAllowed, hasFailed: !!error, pending, isIncomplete: !!incomplete });
      return { name, state, pending, error: error?.text ?? "", errorInfo: error, incomplete, isDatabaseDamaged };
    },
  };
}

function folderState(folder: { isAllowed: boolean; hasFailed: boolean; pending: number; isIncomplete: boolean }) {
  if (!folder.isAllowed) return "LAPSED";
  if (folder.hasFailed) return "FAILED";
  if (folder.pending > 0) return "WORKING";
  return folder.isIncomplete ? "INCOMPLETE" : "CURRENT";
}
