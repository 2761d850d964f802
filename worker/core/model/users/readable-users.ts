import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { Reader } from "../../kernel/actor.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { requireUser, type UserRow } from "./users.ts";

/** To visitors, an archived member is gone. Members still see who they were. */
export const isShownTo = (reader: Reader, user: UserRow) => reader.id !== 0 || user.state === "NORMAL";

export function requireShownUser(sql: Sql, reader: Reader, username: string): UserRow {
  const user = requireUser(sql, username);
  if (!isShownTo(reader, user))
    throw new ApiError("notFound", message("user.not-public", "This profile is not public."));
  return user;
}
