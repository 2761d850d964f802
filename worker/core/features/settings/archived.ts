import { z } from "zod";
import { idOf } from "../../../contract/ids.ts";
import { GeneralSetting, TagsSetting } from "../../../contract/settings.ts";
import { archived, type Importing } from "../../kernel/entities/archived.ts";
import {
  readSetting,
  readTagStyles,
  type SettingKey,
  settingId,
  writeSetting,
} from "../../model/users/user-settings.ts";

const KEYS: SettingKey[] = ["GENERAL", "TAGS"];

export const archivedSettings = archived({
  field: "settings",
  version: 2,
  schema: z.object({ GENERAL: GeneralSetting, TAGS: TagsSetting }).partial(),
  export(sql, userId) {
    const settings: Record<string, object> = {};
    for (const key of KEYS) {
      const value = readSetting(sql, userId, key);
      if (!isEmpty(value)) settings[key] = value;
    }
    return settings;
  },
  import(importing, { GENERAL: general, TAGS: tagsSetting }) {
    const { transaction, userId } = importing;
    if (general && isEmpty(readSetting(transaction.sql, userId, "GENERAL"))) replace(importing, "GENERAL", general);

    const styles = readTagStyles(transaction.sql, userId);
    const importedStyles = tagsSetting?.tags ?? {};
    const hasNewStyles = Object.keys(importedStyles).some((tag) => !Object.hasOwn(styles, tag));
    if (hasNewStyles) replace(importing, "TAGS", { tags: { ...importedStyles, ...styles } });
  },
  undo(transaction, { userId, id, before = {} }) {
    writeSetting(transaction, userId, idOf(id) as SettingKey, before);
  },
});

const isEmpty = (setting: object) => Object.keys(setting).length === 0;

function replace({ transaction, userId, remember }: Importing, key: SettingKey, value: object): void {
  const before = readSetting(transaction.sql, userId, key);
  writeSetting(transaction, userId, key, value);
  remember(settingId(transaction.sql, userId, key), before);
}
