import type { StorageUse } from "../../../contract/instance.ts";
import { route } from "../../kernel/http/route.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import { checkStorage } from "./check.ts";
import { compact } from "./compact.ts";
import { acceptDamage } from "./damaged-texts.ts";
import { knownDamage } from "./findings.ts";

export const storageRoutes = [
  route("GET storage", ({ sql, actor }) => ({ ...storageUse(sql), damage: knownDamage(sql, actor.id) })),
  route("POST storage:check", (call) => checkStorage(call, call.actor.id)),
  route("POST storage:acceptDamage", ({ write }) => {
    write((transaction) => {
      acceptDamage(transaction);
      return null;
    });
    return {};
  }),
  route("POST storage:compact", async (call) => {
    await compact(call);
    return storageUse(call.sql);
  }),
];

export const storageUse = (sql: Sql) =>
  one<StorageUse>(
    sql,
    `SELECT (SELECT count(*) FROM notes) AS noteCount, (SELECT count(*) FROM attachments) AS attachmentCount,
       page_count * page_size AS databaseBytes, freelist_count * page_size AS freeBytes,
       (SELECT total(size) + total(thumbnail_size) FROM files) AS fileBytes
     FROM pragma_page_count, pragma_freelist_count, pragma_page_size`,
  );
