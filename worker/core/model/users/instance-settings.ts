import type { z } from "zod";
import { InstanceGeneral, NoteLimits, StorageSetting } from "../../../contract/instance-settings.ts";
import { TagsSetting } from "../../../contract/settings.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";

export const INSTANCE_SCHEMAS = {
  GENERAL: InstanceGeneral,
  MEMO_RELATED: NoteLimits,
  TAGS: TagsSetting,
  STORAGE: StorageSetting,
};

export type InstanceKey = keyof typeof INSTANCE_SCHEMAS;

export function readInstanceSetting<Key extends InstanceKey>(sql: Sql, key: Key) {
  const stored = sql.get<{ value: string }>("SELECT value FROM instance_settings WHERE key = ?", [key]);
  return INSTANCE_SCHEMAS[key].parse(JSON.parse(stored?.value ?? "{}"), { jitless: true }) as z.output<
    (typeof INSTANCE_SCHEMAS)[Key]
  >;
}

export function writeInstanceSetting({ sql, record }: Transaction, key: InstanceKey, value: object): void {
  record("instanceSetting", key);
  sql.run("INSERT OR REPLACE INTO instance_settings (key, value) VALUES (?, ?)", [key, JSON.stringify(value)]);
}

export const hasPublicAccess = ({ sql, server }: Platform) =>
  !!server && (readInstanceSetting(sql, "GENERAL").publicAccess ?? server.instanceUrl !== "");

export const maxFileBytes = (sql: Sql) => Number(readInstanceSetting(sql, "STORAGE").uploadSizeLimitMb) * 2 ** 20;
