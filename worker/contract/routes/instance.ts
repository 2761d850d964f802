import { z } from "zod";
import { InstanceProfile, InstanceStats } from "../instance.ts";
import { InstanceSetting, InstanceSettingInput, InstanceSettingList, StorageSetting } from "../instance-settings.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const INSTANCE_ROUTES = {
  "GET instance/profile": {
    description:
      "Describes this server or device. `version` is the version of Memos that clients expect, and " +
      "`satchelVersion` is Satchel's own. `needsSetup` and `needsSetupCode` tell whether the first account is " +
      "still to be made, and whether that takes the set-up code.\n\n" +
      "A device has the capabilities `PROFILES`, `DEVICE_STORAGE`, `SYNC`, `VAULT` and `SCRIPTS`. A server has " +
      "`SESSIONS`, `SSO`, `SHARES`, `WEBHOOKS`, `LINK_PREVIEWS`, `EVENTS`, `S3` and `DEVICES`. A linked device " +
      "has `LINKED` and both sets, except `PROFILES` and `EVENTS`.",
    access: "anyone",
    reply: InstanceProfile,
  },
  "GET instance/stats": {
    description: "Returns the sizes of the database and of the files.",
    access: "admin",
    reply: InstanceStats,
  },
  "GET instance/settings/{key}": {
    description:
      "Returns the setting `GENERAL`, `MEMO_RELATED`, `TAGS` or `STORAGE`. Only admins may read `STORAGE`, and " +
      "its secret is never shown. Beyond Memos' fields, `GENERAL` has `publicAccess`, and `s3Config` has " +
      "`proxyDownloads`.",
    access: "anyone",
    reply: InstanceSetting,
  },
  "POST instance/settings:batchGet": {
    description: "Returns several settings of the instance. Only admins may ask for `STORAGE`.",
    access: "anyone",
    body: z.object({ names: z.array(z.string()).max(20) }),
    reply: InstanceSettingList,
  },
  "PATCH instance/settings/{key}": {
    description:
      "Replaces a setting of the instance. `publicAccess`, `disallowUserRegistration`, `disallowPasswordAuth`, " +
      "`s3Config` and the S3 secret keep their values if they are left out.",
    access: "admin",
    isSecret: true,
    body: InstanceSettingInput,
    reply: InstanceSetting,
  },
  "POST instance/settings/STORAGE:test": {
    description: "Tries the bucket of a storage setting, without saving the setting.",
    only: "server",
    access: "admin",
    body: z.object({ storageSetting: StorageSetting }),
    reply: Empty,
  },
} satisfies RouteTable;
