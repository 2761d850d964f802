import { z } from "zod";
import { Findings } from "./findings.ts";
import { User } from "./users.ts";

/** What a host can do beyond the core's own. The UI shows a feature only where its capability is listed. */
export const DEVICE_CAPABILITIES = ["PROFILES", "DEVICE_STORAGE", "SYNC", "VAULT", "SCRIPTS"] as const;
export const SERVER_CAPABILITIES = [
  "SESSIONS",
  "SSO",
  "SHARES",
  "WEBHOOKS",
  "LINK_PREVIEWS",
  "EVENTS",
  "S3",
  "DEVICES",
] as const;
/** A linked device has its server's too, but for `EVENTS`. It has no `PROFILES`. */
export const LINKED_CAPABILITIES = [
  ...(["DEVICE_STORAGE", "SYNC", "VAULT", "SCRIPTS", "LINKED"] as const),
  ...SERVER_CAPABILITIES.filter((capability) => capability !== "EVENTS"),
];
const CAPABILITIES = [...DEVICE_CAPABILITIES, ...SERVER_CAPABILITIES, "LINKED"] as const;
export type Capability = (typeof CAPABILITIES)[number];

export const InstanceProfile = z.object({
  version: z.string(),
  satchelVersion: z.string(),
  demo: z.boolean(),
  instanceUrl: z.string(),
  admin: User.nullable(),
  commit: z.string(),
  needsSetup: z.boolean(),
  /** The first account needs the code that the server printed, because this request is not from its own machine. */
  needsSetupCode: z.boolean().optional(),
  /** The server was restored, and no admin is back yet. */
  needsRestoreCode: z.boolean().optional(),
  capabilities: z.array(z.enum(CAPABILITIES)),
  title: z.string(),
  /** Public notes can be read without signing in. */
  publicAccess: z.boolean(),
  /** Notes can have other readers: it is a server, or a device that is linked or has several profiles. */
  hasOthers: z.boolean(),
});
export type InstanceProfile = z.infer<typeof InstanceProfile>;

export const InstanceStats = z.object({
  database: z.object({ driver: z.string(), sizeBytes: z.string() }),
  localStorageBytes: z.string(),
  generatedTime: z.string(),
});

export const IntegrityReport = Findings.partial({
  problemsInfo: true,
  problemCount: true,
  advice: true,
  adviceInfo: true,
}).extend({
  ok: z.boolean(),
  /** Damaged files that the check fetched again from the device's server. */
  mendedCount: z.int().optional(),
});
export type IntegrityReport = z.infer<typeof IntegrityReport>;

export const StorageUse = z.object({
  noteCount: z.int(),
  attachmentCount: z.int(),
  databaseBytes: z.number(),
  /** The part of the database that compacting would give back. */
  freeBytes: z.number(),
  fileBytes: z.number(),
  /** Files that were found damaged, and are not mended yet. */
  damage: Findings.optional(),
});
export type StorageUse = z.infer<typeof StorageUse>;
