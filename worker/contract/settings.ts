import { z } from "zod";
import { WebhookList } from "./webhooks.ts";

export const GeneralSetting = z.object({
  locale: z.string().max(35).default("en"),
  memoVisibility: z.enum(["PRIVATE", "PROTECTED", "PUBLIC"]).default("PRIVATE"),
  /** The UI knows `light` and `dark`; anything else follows the system. */
  theme: z.string().max(100).default("system"),
  textSize: z.enum(["small", "medium", "large", "huge"]).default("medium"),
  weekStart: z.enum(["auto", "saturday", "sunday", "monday"]).default("auto"),
  layout: z.enum(["list", "masonry"]).default("list"),
  /** Off until it is asked for, because the server then visits the addresses in notes. */
  linkPreviews: z.boolean().default(false),
  /** Protected notes lock after so many idle minutes. */
  lockMinutes: z.int().min(1).max(1440).default(10),
});
export type GeneralSetting = z.infer<typeof GeneralSetting>;

const Channel = z.number().min(0).max(1).default(0);

export const TagStyle = z.object({
  backgroundColor: z.object({ red: Channel, green: Channel, blue: Channel, alpha: Channel.optional() }).nullish(),
  blurContent: z.boolean().default(false),
  pinned: z.boolean().default(false),
});
export type TagStyle = z.infer<typeof TagStyle>;

/** Keyed by `tagKey`. */
export const TagsSetting = z.object({ tags: z.record(z.string().max(1000), TagStyle).default({}) });
export type TagsSetting = z.infer<typeof TagsSetting>;

export const Setting = z.object({
  name: z.string(),
  generalSetting: GeneralSetting.optional(),
  tagsSetting: TagsSetting.optional(),
  webhooksSetting: WebhookList.optional(),
});
export type Setting = z.infer<typeof Setting>;

export const SettingList = z.object({ settings: z.array(Setting), nextPageToken: z.string() });
export type SettingList = z.infer<typeof SettingList>;
