import { z } from "zod";
import type { ErrorReason } from "./errors.ts";
import { MessageInfo } from "./stored-message.ts";
import { Password, User } from "./users.ts";
import { Id, IS_REQUIRED, TextInput, Time } from "./wire.ts";

/** What a device tells of its link to a server. The messages between the two are in `core/transfer/sync/protocol.ts`. */

export const FetchFiles = z.enum(["ALL", "OPENED"]);

export const SyncStatus = z.object({
  /** `SYNCING` is also the state while changes wait for a round that is due. */
  state: z.enum(["UNLINKED", "SYNCED", "SYNCING", "OFFLINE", "ATTENTION"]),
  /** These two outlast unlinking. They are empty if the device was never linked. */
  serverUrl: z.string(),
  deviceName: z.string().optional(),
  username: z.string(),
  /** Changes that the server does not have yet, refused ones included. */
  pendingCount: z.int(),
  refusedCount: z.int(),
  /** Changes that belong to a protected note, and are sent once this device is unlocked and has encrypted them. */
  lockedCount: z.int(),
  /** Notes in which two edits overlapped. */
  conflictCount: z.int(),
  /** Files that are on the server alone. */
  missingFileCount: z.int(),
  /** Changes taken in by the round that is under way. */
  receivedCount: z.int(),
  fetchFiles: FetchFiles,
  lastSuccessTime: Time.optional(),
  /** Empty once a round has succeeded. */
  lastError: z.string(),
  lastErrorInfo: MessageInfo.optional(),
  lastErrorReason: (z.string() as z.ZodType<ErrorReason>).optional(),
});
export type SyncStatus = z.infer<typeof SyncStatus>;

export const DeviceName = z.string().trim().max(100).pipe(TextInput);

/** It takes a username and a password, or a token. */
export const LinkInput = z.object({
  serverUrl: z.string().trim().min(1, IS_REQUIRED).max(2000),
  username: z.string().trim().max(200).optional(),
  password: Password.optional(),
  totpCode: z.string().max(100).optional(),
  token: z.string().trim().max(4000).optional(),
  deviceName: DeviceName.optional(),
  /** The answer to the reason `OTHER_ACCOUNT`: this device's notes are to join that account too. */
  confirmOtherAccount: z.boolean().optional(),
});
export type LinkInput = z.output<typeof LinkInput>;

/** Newest first. */
export const SyncLog = z.object({
  entries: z.array(
    z.object({
      time: Time,
      level: z.enum(["INFO", "WARNING"]),
      message: z.string(),
      messageInfo: MessageInfo,
      memo: z.string().optional(),
    }),
  ),
});
export type SyncLog = z.infer<typeof SyncLog>;

export const Refusal = z.object({
  /** `sync/refusals/{id}` */
  name: z.string(),
  /** What was changed: `note`, `attachment`, `filing` and so on. */
  kind: z.string(),
  /** A title, a file's name or a first line. */
  label: z.string(),
  memo: z.string().optional(),
  reason: z.string(),
  reasonInfo: MessageInfo,
  /**
   * What `:withdraw` does. `REVERT` takes the server's version, or removes what the server does not have, and keeps a note's text in its history. `DETACH` makes a
   * comment a private note. Left out, the server has no version, and only editing or deleting it helps.
   */
  withdrawal: z.enum(["REVERT", "DETACH"]).optional(),
});
export type Refusal = z.infer<typeof Refusal>;

export const RefusalList = z.object({ refusals: z.array(Refusal) });
export type RefusalList = z.infer<typeof RefusalList>;

export const Device = z.object({
  /** `sync/devices/{id}`. Deleting it revokes the device's credential. */
  name: z.string(),
  displayName: z.string(),
  createTime: Time,
  lastSyncTime: Time.optional(),
  /** The request that asks comes from this one. */
  current: z.boolean(),
});
export type Device = z.infer<typeof Device>;

export const DeviceList = z.object({ devices: z.array(Device) });
export type DeviceList = z.infer<typeof DeviceList>;

const Original = z.object({
  title: z.string(),
  content: z.string(),
  updateTime: Time,
  /** `sync/devices/{id}`, if it is known where this edit was made. The server is in no list of devices. */
  device: z.string().optional(),
  /** It was made on the device or server that answers. */
  isFromHere: z.boolean(),
});

export const Conflict = z.object({
  /** `memos/{id}/conflicts/{id}` */
  name: z.string(),
  /** The note as the server had it, and as the device that merged had it. */
  first: Original,
  second: Original,
  /** The passages that both changed. One that has been edited since is not `inNote`, and no choice changes it. */
  overlaps: z.array(
    z.object({
      field: z.enum(["title", "content"]),
      first: z.string(),
      second: z.string(),
      inNote: z.boolean(),
      /** A little of the text around it. */
      linesBefore: z.string(),
      linesAfter: z.string(),
    }),
  ),
});
export type Conflict = z.infer<typeof Conflict>;

export const ConflictList = z.object({ conflicts: z.array(Conflict) });
export type ConflictList = z.infer<typeof ConflictList>;

/** Two edits of one content, which an editor has merged by itself. */
export const ConflictInput = z.object({ base: TextInput, first: TextInput, second: TextInput });
export type ConflictInput = z.infer<typeof ConflictInput>;

export const SettleInput = z.object({
  /** One for each overlap, in order. One that is left out is `BOTH`. */
  choices: z.array(z.enum(["FIRST", "SECOND", "BOTH"])).default([]),
  etag: z.string().optional(),
});
export type SettleInput = z.output<typeof SettleInput>;

export const Received = z.object({ received: z.int().min(0) });

export const Enrolment = z.object({ device: Id, displayName: DeviceName });

export const Account = z.object({ uid: Id, username: Id, role: User.shape.role });
export type Account = z.infer<typeof Account>;

export const Enrolled = z.object({ token: z.string() });
