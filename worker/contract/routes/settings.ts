import { z } from "zod";
import { Setting, SettingList, TagsSetting } from "../settings.ts";
import { MaskQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const SETTING_ROUTES = {
  "GET users/{username}/settings": {
    description: "Lists the caller's settings.",
    reply: SettingList,
  },
  "GET users/{username}/settings/{key}": {
    description:
      "Returns the setting `GENERAL` or `TAGS`, or on a server `WEBHOOKS`. Beyond Memos' fields, `GENERAL` has " +
      "`textSize`, `weekStart`, `layout`, `linkPreviews` and `lockMinutes`, and a tag in `TAGS` has `pinned`.",
    reply: Setting,
  },
  "PATCH users/{username}/settings/{key}": {
    description: "Changes the given fields of `GENERAL`, or replaces `TAGS`.",
    query: MaskQuery,
    body: z.object({ generalSetting: z.record(z.string(), z.unknown()), tagsSetting: TagsSetting }).partial(),
    reply: Setting,
  },
} satisfies RouteTable;
