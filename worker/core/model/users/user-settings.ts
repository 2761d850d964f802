import { parsedJson } from "../../../contract/json.ts";
import { GeneralSetting, TagsSetting } from "../../../contract/settings.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";

export type SettingKey = "GENERAL" | "TAGS";

const SCHEMAS = { GENERAL: GeneralSetting, TAGS: TagsSetting };

/** One that damage has made unreadable is empty, so that it can be set again or repaired. Its checksum tells of the damage. */
export function readSetting(sql: Sql, userId: number, key: SettingKey): object {
  const row = sql.get<{ value: string }>("SELECT value FROM settings WHERE user_id = ? AND key = ?", [userId, key]);
  const value = parsedJson(row?.value ?? "{}");
  return value && SCHEMAS[key].safeParse(value).success ? value : {};
}

export const readGeneral = (sql: Sql, userId: number) => GeneralSetting.parse(readSetting(sql, userId, "GENERAL"));
export const readTagStyles = (sql: Sql, userId: number) => TagsSetting.parse(readSetting(sql, userId, "TAGS")).tags;

/** In the change log. */
export const settingId = (sql: Sql, userId: number, key: SettingKey) =>
  `${one<{ uid: string }>(sql, "SELECT uid FROM users WHERE id = ?", [userId]).uid}/${key}`;

export function writeSetting({ sql, record }: Transaction, userId: number, key: SettingKey, value: object): void {
  record("setting", settingId(sql, userId, key));
  sql.run("INSERT OR REPLACE INTO settings (user_id, key, value) VALUES (?, ?, ?)", [
    userId,
    key,
    JSON.stringify(value),
  ]);
}
