import { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import { holderOf } from "../../../contract/ids.ts";
import { tagKey } from "../../../contract/markdown/tags.ts";
import { message } from "../../../contract/message.ts";
import { GeneralSetting, TagsSetting } from "../../../contract/settings.ts";
import { kind } from "../../kernel/entities/kind.ts";
import { listOf } from "../../kernel/entities/schemas.ts";
import { validate } from "../../kernel/http/input.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { listTags } from "../../model/derived/tag-counts.ts";
import { scheduleScrub } from "../../model/revisions/scrub.ts";
import { readGeneral, readTagStyles, type SettingKey, writeSetting } from "../../model/users/user-settings.ts";
import { userIdOf } from "../../model/users/users.ts";

/** Its id is `{user id}/{key}`. Each preference, or each tag's style, is an item. */
const SettingState = z.object({ entries: listOf(z.object({ uid: z.string().max(1000), value: z.unknown() })) });
type SettingState = z.output<typeof SettingState>;

const keyOf = (id: string): SettingKey => (id.endsWith("/TAGS") ? "TAGS" : "GENERAL");

const stateOf = (values: object): SettingState => ({
  entries: Object.entries(values)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([uid, value]) => ({ uid, value })),
});

function settingOf(id: string, { entries }: SettingState) {
  const values = Object.fromEntries(entries.map(({ uid, value }) => [uid, value]));
  return keyOf(id) === "TAGS" ? validate(TagsSetting, { tags: values }) : validate(GeneralSetting, values);
}

function fitted(id: string, state: SettingState): SettingState {
  const value = settingOf(id, state);
  return stateOf("tags" in value ? value.tags : value);
}

const owner = (sql: Sql, id: string) =>
  sql.get<{ id: number }>(
    "SELECT u.id FROM users u JOIN settings ON user_id = u.id WHERE u.uid = ? AND u.uid || '/' || key = ?",
    [holderOf(id), id],
  )?.id;

/** Whether a tag's style has gone that may have become a protected search: no plain note has the tag, and it was not renamed. */
function dropsSecretStyle(sql: Sql, userId: number, { entries }: SettingState): boolean {
  const before = Object.keys(readTagStyles(sql, userId));
  if (entries.length >= before.length) return false;
  if (!sql.get("SELECT 1 FROM notes WHERE author_id = ? AND is_protected = 1", [userId])) return false;
  const known = new Set([...entries.map(({ uid }) => uid), ...listTags(sql, userId).map(({ tag }) => tagKey(tag))]);
  return before.some((key) => !known.has(key));
}

export const syncedSetting = kind<SettingState>({
  schema: SettingState,
  read(sql, id) {
    const userId = owner(sql, id);
    return userId === undefined
      ? undefined
      : stateOf((keyOf(id) === "TAGS" ? readTagStyles : readGeneral)(sql, userId));
  },
  write(transaction, id, state) {
    const { sql } = transaction;
    const userId = userIdOf(sql, holderOf(id));
    if (keyOf(id) === "TAGS" && dropsSecretStyle(sql, userId, state)) scheduleScrub(sql);
    writeSetting(transaction, userId, keyOf(id), settingOf(id, state));
  },
  erase({ sql, record }, id) {
    record("setting", id, { erased: true });
    sql.run("DELETE FROM settings WHERE user_id = ? AND key = ?", [owner(sql, id) ?? 0, keyOf(id)]);
  },
  owner,
  fit: (_, id, state) => ({ state: fitted(id, state) }),
  check(_, sender, id, state) {
    if (id !== `${sender.uid}/${keyOf(id)}`)
      throw new ApiError("forbidden", message("access.other-user", "This belongs to another user."));
    return fitted(id, state);
  },
  blank: (id) => fitted(id, { entries: [] }),
});
