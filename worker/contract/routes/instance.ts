import { z } from "zod";
import { InstanceProfile, InstanceStats } from "../instance.ts";
import { InstanceSetting, InstanceSettingInput, InstanceSettingList, StorageSetting } from "../instance-settings.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const INSTANCE_ROUTES = {
  "GET instance/profile": {
    access: "anyone",
    reply: InstanceProfile,
  },
  "GET instance/stats": {
    access: "admin",
    reply: InstanceStats,
  },
  "GET instance/settings/{key}": {
    access: "anyone",
    reply: InstanceSetting,
  },
  "POST instance/settings:batchGet": {
    access: "anyone",
    body: z.object({ names: z.array(z.string()).max(20) }),
    reply: InstanceSettingList,
  },
  "PATCH instance/settings/{key}": {
    access: "admin",
    isSecret: true,
    body: InstanceSettingInput,
    reply: InstanceSetting,
  },
  "POST instance/settings/STORAGE:test": {
    only: "server",
    access: "admin",
    body: z.object({ storageSetting: StorageSetting }),
    reply: Empty,
  },
} satisfies RouteTable;
