import { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { kind, NOBODY, unredacted } from "../../kernel/entities/kind.ts";
import { validate } from "../../kernel/http/input.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { Joining } from "../../model/replica/hooks.ts";
import {
  INSTANCE_SCHEMAS,
  type InstanceKey,
  readInstanceSetting,
  writeInstanceSetting,
} from "../../model/users/instance-settings.ts";

const isSet = (sql: Sql, key: string) => !!sql.get("SELECT 1 FROM instance_settings WHERE key = ?", [key]);

/** A device mirrors these, so that it keeps the server's limits while it is offline. */
export const syncedInstanceSetting = kind({
  schema: z.object({ value: z.record(z.string(), z.unknown()) }),
  read(sql, key) {
    if (!isSet(sql, key)) return undefined;
    // All else about storage is for admins alone.
    if (key === "STORAGE") return { value: { uploadSizeLimitMb: readInstanceSetting(sql, key).uploadSizeLimitMb } };
    return { value: JSON.parse(JSON.stringify(readInstanceSetting(sql, key as InstanceKey))) };
  },
  write(transaction, id, { value }) {
    const key = validate(z.object(INSTANCE_SCHEMAS).keyof(), id);
    writeInstanceSetting(transaction, key, validate<object>(INSTANCE_SCHEMAS[key], value));
  },
  erase({ sql, record }, key) {
    record("instanceSetting", key, { erased: true });
    sql.run("DELETE FROM instance_settings WHERE key = ?", [key]);
  },
  owner: (sql, key) => (isSet(sql, key) ? NOBODY : undefined),
  viewFor: () => unredacted,
  isServerMade: true,
  check() {
    throw new ApiError("forbidden", message("setting.server-only", "The server's settings are changed on the server."));
  },
});

/** A device's own limits do not go to the server. */
export function dropOwnSettings({ sql }: Transaction, { isFirst }: Joining): void {
  if (!isFirst) return;
  sql.run("DELETE FROM instance_settings");
  sql.run("DELETE FROM changes WHERE entity = 'instanceSetting'");
}
