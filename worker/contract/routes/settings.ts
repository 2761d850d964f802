import { z } from "zod";
import { Setting, SettingList, TagsSetting } from "../settings.ts";
import { MaskQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const SETTING_ROUTES = {
  "GET users/{username}/settings": {
    reply: SettingList,
  },
  "GET users/{username}/settings/{key}": {
    reply: Setting,
  },
  "PATCH users/{username}/settings/{key}": {
    query: MaskQuery,
    body: z.object({ generalSetting: z.record(z.string(), z.unknown()), tagsSetting: TagsSetting }).partial(),
    reply: Setting,
  },
} satisfies RouteTable;
