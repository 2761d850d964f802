import { z } from "zod";
import { BackupStatus } from "../../../contract/transfer.ts";
import { formatTime, TextInput } from "../../../contract/wire.ts";
import { knownDamage } from "../../features/storage/findings.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { backupOf } from "./backup.ts";
import { presentGaps } from "./gaps.ts";
import { pendingSince, readIncompleteExport, readLastBackup } from "./last-backup.ts";

const WEEK = 7 * 24 * 60 * 60;

export const backupRoutes = [route({ method: "GET", path: "/api/v1/backup", reply: BackupStatus, handle: status })];

/** A device has one backup folder, so it is an admin's to give away. */
export const folderRoutes = [
  route({
    method: "POST",
    path: "/api/v1/backup/folder",
    access: "admin",
    body: z.object({ name: z.string().max(1000).pipe(TextInput) }),
    reply: BackupStatus,
    async handle(call) {
      await backupOf(call).setFolder(call.actor.id, call.body.name);
      backupOf(call).run();
      return status(call);
    },
  }),
  route({
    method: "DELETE",
    path: "/api/v1/backup/folder",
    access: "admin",
    reply: BackupStatus,
    handle: (call) =>
      backupOf(call)
        .setFolder(call.actor.id)
        .then(() => status(call)),
  }),
  route({
    method: "POST",
    path: "/api/v1/backup:run",
    reply: BackupStatus,
    handle: (call) =>
      backupOf(call)
        .run()
        .then(() => status(call)),
  }),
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
    damage: knownDamage(sql, actor.id),
    folder,
  };
}

function incompleteExport(sql: Sql, userId: number): BackupStatus["incompleteExport"] {
  const stored = readIncompleteExport(sql, userId);
  const findings = stored && presentGaps(sql, stored);
  return findings && { ...findings, time: formatTime(stored.time), isDatabaseDamaged: !!stored.isDatabaseDamaged };
}
