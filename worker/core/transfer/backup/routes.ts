import type { BackupStatus } from "../../../contract/transfer.ts";
import { formatTime } from "../../../contract/wire.ts";
import { acceptDamage } from "../../features/storage/damaged-texts.ts";
import { knownDamage } from "../../features/storage/findings.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { backupOf } from "./backup.ts";
import { presentGaps } from "./gaps.ts";
import { pendingSince, readIncompleteExport, readLastBackup } from "./last-backup.ts";

const WEEK = 7 * 24 * 60 * 60;

export const backupRoutes = [
  route("GET backup", status),
  route("POST backup:acceptDamage", ({ write, actor }) => {
    write((transaction) => {
      acceptDamage(transaction, actor.id);
      return null;
    });
    return {};
  }),
];

/** A device has one backup folder, so it is an admin's to give away. */
export const folderRoutes = [
  route("POST backup/folder", async (call) => {
    await backupOf(call).setFolder(call.actor.id, call.body.name);
    backupOf(call).run();
    return status(call);
  }),
  route("DELETE backup/folder", (call) =>
    backupOf(call)
      .setFolder(call.actor.id)
      .then(() => status(call)),
  ),
  route("POST backup:run", (call) =>
    backupOf(call)
      .run()
      .then(() => status(call)),
  ),
];

async function status(call: Call<"">): Promise<BackupStatus> {
  const { sql, platform, actor } = call;
  const backup = backupOf(call);
  const folder = await backup.status(actor.id);
  const last = readLastBackup(sql, actor.id);
  const since = pendingSince(sql, actor.id);
  return {
    lastBackupTime: last && formatTime(last.time),
    pendingSince: since === undefined ? undefined : formatTime(since),
    overdue: since !== undefined && platform.now() / 1000 - since >= WEEK,
    incompleteExport: incompleteExport(sql, actor.id),
    damage: knownDamage(sql, actor.id, actor.id),
    folder,
  };
}

function incompleteExport(sql: Sql, userId: number): BackupStatus["incompleteExport"] {
  const stored = readIncompleteExport(sql, userId);
  const findings = stored && presentGaps(sql, stored, userId);
  return findings && { ...findings, time: formatTime(stored.time), isDatabaseDamaged: !!stored.isDatabaseDamaged };
}
