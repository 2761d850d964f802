import { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { MessageInfo } from "../../../contract/stored-message.ts";
import { Id } from "../../../contract/wire.ts";
import { Counter, Mark, RecordId, Version } from "../../kernel/entities/record.ts";
import { KIND_NAMES, kindOf } from "./kinds.ts";

/** The messages between a device and its server. */

/** Set this above `PROTOCOL` when a message changes in a way that the other side would misread or drop. */
const PROTOCOL_OF_MESSAGES = 3;

/** Both sides must speak the same one. A kind raises it by its own `protocol`. */
export const PROTOCOL = Math.max(PROTOCOL_OF_MESSAGES, ...KIND_NAMES.map((name) => kindOf(name).protocol ?? 0));

export const mismatch = (reason: "UPDATE_DEVICE" | "UPDATE_SERVER") =>
  new ApiError(
    "precondition",
    reason === "UPDATE_DEVICE"
      ? message(
          "sync.update-device",
          "The server runs a newer Satchel than this device. Update the app on this device to go on syncing.",
        )
      : message(
          "sync.update-server",
          "The server runs an older Satchel than this device. Update the server to go on syncing.",
        ),
    reason,
  );

/** A page or a batch ends once it has this many records or about this much text. */
export const BATCH = { records: 400, characters: 1_000_000 };
/** How many records a pull may name as `given`. */
export const MAX_GIVEN = 50;
export const PIECE_BYTES = 2 * 1024 * 1024;

const Key = z.object({ kind: z.enum(KIND_NAMES), id: RecordId });

const Changes = z
  .array(z.object({ start: Counter, end: Counter, text: z.string() }))
  .refine(
    (changes) => changes.every(({ start, end }, index) => (changes[index - 1]?.end ?? 0) <= start && start <= end),
    "must be in order, and must not overlap",
  );

/** A text as the changes to the one that `base` has in the same field. The checksum is that of the result. */
export const Delta = z.object({ base: Key, changes: Changes, checksum: z.string().max(64) });
export type Delta = z.infer<typeof Delta>;

export const SyncRecord = Key.extend({
  version: Version,
  /** When each field was last changed, in milliseconds of the server's time. */
  stamps: z.record(z.string().max(1100), Counter),
  /** `null` once it is erased, or may no longer be read. Its kind has the schema. */
  state: z.record(z.string(), z.unknown()).nullable(),
  /** By field. Each stands for a text that is empty in `state`. */
  deltas: z.record(z.string().max(100), Delta).optional(),
  /** It is not the account's own, so a device only mirrors it. */
  isForeign: z.boolean().optional(),
  /** A text in it fails its checksum, so it must not replace a good one. */
  isDamaged: z.boolean().optional(),
});
export type SyncRecord = z.infer<typeof SyncRecord>;

/** What every request says of its device. */
const DeviceStatus = z.object({
  /** Random for each start of the device, which is not sent back what it has pushed since. */
  source: Id,
  /** The latest that the server has told. */
  seen: Mark.optional(),
});

/** What every reply says of the log and of the server. */
export const LogStatus = z.object({
  mark: Mark,
  /** The log never reached `seen`: the server was restored from a backup. */
  isRewound: z.boolean(),
  /** Unix milliseconds. */
  time: z.number(),
  hasPublicAccess: z.boolean().optional(),
  /** In the reply to a pull: how many of the account's files the server knows to be missing or damaged. */
  wantedFileCount: Counter.optional(),
});
export type LogStatus = z.infer<typeof LogStatus>;

export const PullRequest = DeviceStatus.extend({
  cursor: Counter,
  /** The cursor at which this pull began. With it, long texts may come as deltas from what the device had by then. */
  since: Counter.optional(),
  /** Records with long texts that earlier pages of this pull have brought, and the end of the log at that time. */
  given: z
    .array(Key.extend({ seq: Counter }))
    .max(MAX_GIVEN)
    .optional(),
  /** With either of these, the reply has those records, and the cursor stays. */
  keys: z.array(Key).max(BATCH.records).optional(),
  newest: z.boolean().optional(),
});
export type PullRequest = z.infer<typeof PullRequest>;

export const PullReply = LogStatus.extend({
  records: z.array(SyncRecord),
  cursor: Counter,
  hasMore: z.boolean(),
  /** How many of `keys` it went through. The server has nothing for the account under those that have no record here. */
  keyCount: Counter,
});
export type PullReply = z.infer<typeof PullReply>;

export const PushedRecord = SyncRecord.extend({
  /** The server's version on which it builds. */
  base: Version,
});
export type PushedRecord = z.infer<typeof PushedRecord>;

export const PushRequest = DeviceStatus.extend({
  device: Id,
  /** How far the device has pulled. Left out, no record is answered with `BEHIND`. */
  cursor: Counter.optional(),
  records: z.array(PushedRecord).max(10 * BATCH.records),
});
export type PushRequest = z.infer<typeof PushRequest>;

/** The reason for which a damaged record is `STALE`, and then `REFUSED` if the server's copy does not repair it. */
export const DAMAGED = "damaged";

export const Outcome = z.object({
  /**
   * `STALE`: pull and merge first. `BLOCKED`: `reason` names what must come first. `FILE`: send the bytes first. `TAKEN`: the id is
   * another user's. `WHOLE`: send it without deltas. `BEHIND`: other records have changed that it may cross with, so pull first.
   */
  result: z.enum(["APPLIED", "STALE", "BEHIND", "BLOCKED", "FILE", "TAKEN", "WHOLE", "REFUSED"]),
  reason: z.string().optional(),
  /** Of a refusal. An older server sends none. */
  reasonInfo: MessageInfo.optional().catch(undefined),
});
export type Outcome = z.infer<typeof Outcome>;

export const PushReply = LogStatus.extend({ outcomes: z.array(Outcome) });
export type PushReply = z.infer<typeof PushReply>;

export const WaitRequest = DeviceStatus.extend({ cursor: Counter });
export type WaitRequest = z.infer<typeof WaitRequest>;

export const WaitReply = LogStatus.pick({ wantedFileCount: true }).extend({ hasNews: z.boolean() });
export type WaitReply = z.infer<typeof WaitReply>;

export const CompareRequest = DeviceStatus.extend({
  kind: Key.shape.kind,
  after: RecordId,
  list: z.boolean().optional(),
});
export type CompareRequest = z.infer<typeof CompareRequest>;

export const CompareReply = LogStatus.extend({
  /** The last id of the stretch, or `null` if it runs to the end. */
  upTo: RecordId.nullable(),
  checksum: z.string(),
  /** With `list`: each id and its digest. */
  digests: z.array(z.tuple([RecordId, z.string()])),
});
export type CompareReply = z.infer<typeof CompareReply>;
