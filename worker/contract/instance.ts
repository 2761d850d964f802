import { z } from "zod";
import { User } from "./users.ts";

export const InstanceProfile = z.object({
  version: z.string(),
  satchelVersion: z.string(),
  demo: z.boolean(),
  instanceUrl: z.string(),
  admin: User.nullable(),
  commit: z.string(),
  needsSetup: z.boolean(),
});
export type InstanceProfile = z.infer<typeof InstanceProfile>;

export const IntegrityReport = z.object({ ok: z.boolean(), problems: z.array(z.string()) });
export type IntegrityReport = z.infer<typeof IntegrityReport>;

export const StorageUse = z.object({
  noteCount: z.int(),
  attachmentCount: z.int(),
  databaseBytes: z.number(),
  /** The part of the database that compacting would give back. */
  freeBytes: z.number(),
  fileBytes: z.number(),
});
export type StorageUse = z.infer<typeof StorageUse>;
