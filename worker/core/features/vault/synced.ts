import { ApiError } from "../../../contract/errors.ts";
import { holderOf, ID_PATTERN, idOf } from "../../../contract/ids.ts";
import { parsedJson } from "../../../contract/json.ts";
import { message } from "../../../contract/message.ts";
import { kind } from "../../kernel/entities/kind.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { allKeysOf, eraseKey, MAX_KEYS, Wrappings, writeKey } from "../../model/content/key-rows.ts";
import { userIdOf } from "../../model/users/users.ts";

/** A record's id is `{user id}/{key id}`. */
const find = (sql: Sql, id: string) =>
  sql.get<{ userId: number; wrappings: string }>(
    "SELECT user_id AS userId, wrappings FROM users u CROSS JOIN vault_keys k ON user_id = u.id WHERE u.uid = ? AND k.uid = ?",
    [holderOf(id), id.slice(id.indexOf("/") + 1)],
  );

export const syncedVaultKey = kind<Wrappings>({
  schema: Wrappings,
  read(sql, id) {
    const row = find(sql, id);
    // A damaged row reads as empty, so that sync can replace it.
    return row && ((parsedJson(row.wrappings) ?? {}) as Wrappings);
  },
  write: (transaction, id, state) =>
    writeKey(transaction, userIdOf(transaction.sql, holderOf(id)), { ...state, id: idOf(id) }),
  erase: (transaction, id) => eraseKey(transaction, userIdOf(transaction.sql, holderOf(id)), idOf(id)),
  owner: (sql, id) => find(sql, id)?.userId,
  check({ sql }, sender, id, state, before) {
    if (id !== `${sender.uid}/${idOf(id)}` || !ID_PATTERN.test(idOf(id))) {
      throw new ApiError("forbidden", message("access.other-user", "This belongs to another user."));
    }
    if (!before && allKeysOf(sql, sender.id).length >= MAX_KEYS) {
      throw new ApiError(
        "invalid",
        message("vault.too-many-keys", "An account may have {limit} keys for protected notes at most.", {
          limit: MAX_KEYS,
        }),
      );
    }
    return state;
  },
});
