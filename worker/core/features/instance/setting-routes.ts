import { ApiError } from "../../../contract/errors.ts";
import { idOf } from "../../../contract/ids.ts";
import type { InstanceSetting, StorageSetting } from "../../../contract/instance-settings.ts";
import { message } from "../../../contract/message.ts";
import { missingField } from "../../kernel/http/input.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Server } from "../../kernel/platform/platform.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import {
  hasPublicAccess,
  type InstanceKey,
  readInstanceSetting,
  writeInstanceSetting,
} from "../../model/users/instance-settings.ts";
import { requireAdmin } from "../auth/admit.ts";

const FIELDS = {
  GENERAL: "generalSetting",
  MEMO_RELATED: "memoRelatedSetting",
  TAGS: "tagsSetting",
  STORAGE: "storageSetting",
} as const;

export const instanceSettingRoutes = [
  route("GET instance/settings/{key}", (call) => present(call, call.params.key)),
  route("POST instance/settings:batchGet", (call) => ({
    settings: call.body.names.map((name) => present(call, idOf(name))),
  })),
  route("PATCH instance/settings/{key}", (call) => {
    const { sql, body } = call;
    const key = requireKey(call.params.key);
    // Memos' clients send whole settings, and know nothing of Satchel's own fields.
    const values = {
      ...body,
      generalSetting: body.generalSetting && { ...readInstanceSetting(sql, "GENERAL"), ...body.generalSetting },
      storageSetting: body.storageSetting && completeStorage(sql, body.storageSetting),
    };
    const value = values[FIELDS[key]];
    if (!value) throw missingField(FIELDS[key]);
    call.write((transaction) => {
      writeInstanceSetting(transaction, key, value);
      return null;
    });
    return present(call, key);
  }),
];

/** Fills in what a client cannot send back, because it was never shown it. */
function completeStorage(sql: Sql, given: StorageSetting): StorageSetting {
  const stored = readInstanceSetting(sql, "STORAGE").s3Config;
  const secret = given.s3Config?.accessKeySecret || stored?.accessKeySecret || "";
  const s3Config = given.s3Config ? { ...stored, ...given.s3Config, accessKeySecret: secret } : stored;
  if (given.storageType === "S3" && !s3Config?.accessKeySecret) {
    throw new ApiError(
      "invalid",
      message(
        "bucket.config-incomplete",
        "s3Config: an endpoint, a bucket, an access key and its secret are required for S3.",
      ),
    );
  }
  return { ...given, s3Config };
}

function requireKey(name: string): InstanceKey {
  const key = name.toUpperCase();
  if (!Object.hasOwn(FIELDS, key)) {
    throw new ApiError(
      "notFound",
      message("setting.not-found", 'There is no setting "{name}".', { name: name.slice(0, 100) }),
    );
  }
  return key as InstanceKey;
}

function present({ sql, platform, actor }: Call<"">, keyName: string): InstanceSetting {
  const key = requireKey(keyName);
  const name = `instance/settings/${key}`;
  if (key === "GENERAL") {
    return { name, generalSetting: { ...readInstanceSetting(sql, key), publicAccess: hasPublicAccess(platform) } };
  }
  if (key !== "STORAGE") return { name, [FIELDS[key]]: readInstanceSetting(sql, key) };
  requireAdmin(actor);
  const { s3Config, ...storage } = readInstanceSetting(sql, key);
  return { name, storageSetting: { ...storage, s3Config: s3Config && { ...s3Config, accessKeySecret: "" } } };
}

export const bucketTrialRoute = (server: Server) =>
  route("POST instance/settings/STORAGE:test", ({ sql, body }) =>
    server.tryBucket(completeStorage(sql, { ...body.storageSetting, storageType: "S3" })).then(() => ({})),
  );
