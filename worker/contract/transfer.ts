import { z } from "zod";
import { Job } from "./jobs.ts";
import { Time } from "./wire.ts";

/** Imports, backups and snapshots. */

export const Remark = z.object({ path: z.string(), reason: z.string() });
export type Remark = z.infer<typeof Remark>;

/** `done` and `total` count the files inside. */
export const Import = Job.extend({
  filename: z.string(),
  createTime: Time,
  /** Empty until it is known. */
  format: z.string(),
  /** How many were added. */
  notes: z.int(),
  attachments: z.int(),
  /** Notes that were made to stand for folders. They are not among `notes`. */
  folders: z.int(),
  /** Notes that were here, and took a newer text. */
  updated: z.int(),
  /** Notes that were here, and stayed as they were. */
  unchanged: z.int(),
  /** What did not come in. The lists hold the first thousand. */
  skipped: z.array(Remark),
  skippedCount: z.int(),
  /** What came in, but deserves a look. */
  warnings: z.array(Remark),
  warningCount: z.int(),
  /** It failed because it has the notes of several people. Send it again with one of them as `user`. */
  choices: z.array(z.object({ user: z.string(), noteCount: z.int() })).optional(),
});
export type Import = z.infer<typeof Import>;

export const ImportList = z.object({ imports: z.array(Import) });
export type ImportList = z.infer<typeof ImportList>;

export const BackupStatus = z.object({
  /** Of the last whole export, or of the last time that the folder was up to date. */
  lastBackupTime: Time.optional(),
  /** Of the oldest change that no backup has. */
  pendingSince: Time.optional(),
  /** That change is a week old, or more. */
  overdue: z.boolean(),
  folder: z
    .object({
      name: z.string(),
      state: z.enum(["CURRENT", "WORKING", "LAPSED", "FAILED"]),
      /** Changes still to be written. */
      pending: z.int(),
      error: z.string(),
    })
    .optional(),
});
export type BackupStatus = z.infer<typeof BackupStatus>;

/** What came next: the reason that it was taken. */
export const SNAPSHOT_CAUSES = ["MIGRATION", "RESTORE", "DAMAGE"] as const;

export const Snapshot = z.object({
  name: z.string(),
  createTime: Time,
  cause: z.enum(SNAPSHOT_CAUSES),
  size: z.number(),
});
export type Snapshot = z.infer<typeof Snapshot>;

export const SnapshotList = z.object({ snapshots: z.array(Snapshot) });
export type SnapshotList = z.infer<typeof SnapshotList>;
