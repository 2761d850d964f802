import { z } from "zod";
import { MAX_CONTENT_BYTES, MAX_FILE_BYTES } from "./limits.ts";
import { message } from "./message.ts";
import { TagsSetting } from "./settings.ts";
import { encodeMessage } from "./stored-message.ts";
import { enumInput, IS_REQUIRED, TextInput, WebAddress } from "./wire.ts";

const MIN_CONTENT_BYTES = 8192;
const MAX_FILE_MB = MAX_FILE_BYTES / 2 ** 20;
const USUAL_REACTIONS = ["👍", "❤️", "🎉", "😄", "🤔", "👀", "🙏", "👎"];

const Off = z.boolean().default(false);
const text = (limit: number) => z.string().max(limit).pipe(TextInput).default("");
/** As in protobuf, 0 is "not set". */
const limit = (least: number, most: number) =>
  z.preprocess((value) => Number(value ?? 0) || (value && value !== "0" ? value : most), z.int().min(least).max(most));

export const InstanceGeneral = z.object({
  disallowUserRegistration: z.boolean().default(true),
  /** Admins can still sign in with a password. */
  disallowPasswordAuth: Off,
  /** Until it is set, a server is public if it was given an instance URL. */
  publicAccess: z.boolean().optional(),
  /** These two are kept for Memos' clients, and never used. */
  additionalScript: text(100_000),
  additionalStyle: text(100_000),
  customProfile: z.object({ title: text(100), description: text(1000), logoUrl: text(100_000) }).prefault({}),
  weekStartDayOffset: z.int().min(-1).max(6).default(0),
  disallowChangeUsername: Off,
  disallowChangeNickname: Off,
});
export type InstanceGeneral = z.output<typeof InstanceGeneral>;

export const ReactionType = z.string().trim().min(1, IS_REQUIRED).max(64).pipe(TextInput);

export const NoteLimits = z.object({
  /** Bytes. */
  contentLengthLimit: limit(MIN_CONTENT_BYTES, MAX_CONTENT_BYTES).default(MAX_CONTENT_BYTES),
  enableDoubleClickEdit: Off,
  reactions: z
    .array(ReactionType)
    .max(100)
    .transform((types) => (types.length > 0 ? types : USUAL_REACTIONS))
    .default(USUAL_REACTIONS),
});
export type NoteLimits = z.output<typeof NoteLimits>;

export const S3Config = z.object({
  accessKeyId: z.string().min(1, IS_REQUIRED).max(1000),
  /** Reads back as `""`. Left empty in an update, it stays. */
  accessKeySecret: text(1000),
  endpoint: WebAddress,
  region: text(100),
  bucket: z
    .string()
    .regex(/^[\w][\w.-]{0,254}$/, encodeMessage(message("input.bad-bucket", "must be a bucket's name"))),
  usePathStyle: Off,
  insecureSkipTlsVerify: Off,
  /** Files pass through the server, for a store that browsers cannot reach. */
  proxyDownloads: z.boolean().optional(),
});
export type S3Config = z.output<typeof S3Config>;

export const StorageSetting = z.object({
  /** `DATABASE` is taken for `LOCAL`: files are never kept in the database. */
  storageType: enumInput(["DATABASE", "LOCAL", "S3"], "STORAGE_TYPE_UNSPECIFIED")
    .transform((type) => (type === "S3" ? "S3" : "LOCAL"))
    .default("LOCAL"),
  /** Files are named by their hash, so only its leading folders count, as the prefix in a bucket. */
  filepathTemplate: z.string().max(500).default("assets/{filename}"),
  uploadSizeLimitMb: limit(1, MAX_FILE_MB).transform(String).default(String(MAX_FILE_MB)),
  s3Config: z
    .preprocess((config) => (Object.values(config ?? {}).some(Boolean) ? config : null), S3Config.nullable())
    .default(null),
});
export type StorageSetting = z.output<typeof StorageSetting>;

const InstanceSettings = z
  .object({
    generalSetting: InstanceGeneral,
    memoRelatedSetting: NoteLimits,
    tagsSetting: TagsSetting,
    storageSetting: StorageSetting,
  })
  .partial();

export const InstanceSettingInput = InstanceSettings.extend({
  // Left out, these two stay as they are, so that a request about something else lets nobody in.
  generalSetting: InstanceGeneral.extend({
    disallowUserRegistration: z.boolean().optional(),
    disallowPasswordAuth: z.boolean().optional(),
  }).optional(),
});

export const InstanceSetting = InstanceSettings.extend({ name: z.string() });
export type InstanceSetting = z.output<typeof InstanceSetting>;

export const InstanceSettingList = z.object({ settings: z.array(InstanceSetting) });
export type InstanceSettingList = z.output<typeof InstanceSettingList>;
