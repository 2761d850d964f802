import { IntegrityReport, StorageUse } from "../../contract/instance.ts";
import { Empty } from "../../contract/wire.ts";
import { eraseAttachment } from "../attachments/links.ts";
import { route } from "../http/route.ts";
import { eraseNote } from "../notes/trash.ts";
import { one, type Sql } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";
import { findProblems } from "./check.ts";
import { compact } from "./compact.ts";

export const storageRoutes = [
  route({
    method: "GET",
    path: "/api/v1/storage",
    access: "admin",
    reply: StorageUse,
    handle: ({ sql }) => storageUse(sql),
  }),
  route({
    method: "POST",
    path: "/api/v1/storage:check",
    access: "admin",
    reply: IntegrityReport,
    async handle({ platform }) {
      const problems = await findProblems(platform);
      return { ok: problems.length === 0, problems };
    },
  }),
  route({
    method: "POST",
    path: "/api/v1/storage:compact",
    access: "admin",
    reply: StorageUse,
    async handle(call) {
      await compact(call);
      return storageUse(call.sql);
    },
  }),
  route({
    method: "DELETE",
    path: "/api/v1/trash",
    reply: Empty,
    async handle({ platform, store, actor, write }) {
      // What is deleted from now on was not seen in the trash, and stays, also if this is retried.
      const until = write(({ now }) => now);
      while (store.write((transaction) => eraseSome(transaction, actor.id, until), { actorId: actor.id }))
        await platform.giveWay();
      return {};
    },
  }),
];

function eraseSome(transaction: Transaction, authorId: number, until: number): boolean {
  const trashed = (table: "notes" | "attachments") =>
    transaction.sql.all<{ id: number; uid: string }>(
      `SELECT id, uid FROM ${table} WHERE delete_time <= ? AND author_id = ? LIMIT 50`,
      [until, authorId],
    );
  const notes = trashed("notes");
  for (const note of notes) eraseNote(transaction, note);
  const attachments = trashed("attachments");
  for (const attachment of attachments) eraseAttachment(transaction, attachment);
  return notes.length + attachments.length > 0;
}

export const storageUse = (sql: Sql) =>
  one<StorageUse>(
    sql,
    `SELECT (SELECT count(*) FROM notes) AS noteCount, (SELECT count(*) FROM attachments) AS attachmentCount,
       page_count * page_size AS databaseBytes, freelist_count * page_size AS freeBytes,
       (SELECT total(size) + total(thumbnail_size) FROM files) AS fileBytes
     FROM pragma_page_count, pragma_freelist_count, pragma_page_size`,
  );
