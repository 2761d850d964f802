import { GeneralSetting, TagsSetting } from "../../../contract/settings.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";

export type SettingKey = "GENERAL" | "TAGS";

export const readSetting = (sql: Sql, userId: number, key: SettingKey): object =>
  JSON.parse(
    sql.get<{ value: string }>("SELECT value FROM settings WHERE user_id = ? AND key = ?", [userId, key])?.value ??
      "{}",
  );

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
