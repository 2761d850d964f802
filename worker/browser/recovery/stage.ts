import type { Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { ApiError, infoOf } from "../../contract/errors.ts";
import { type Message, message } from "../../contract/message.ts";
import { findDatabaseProblems } from "../../core/features/storage/check.ts";
import type { Platform } from "../../core/kernel/platform/platform.ts";
import { deleteMeta } from "../../core/kernel/sql/meta.ts";
import type { Sql } from "../../core/kernel/sql/sql.ts";
import { formatOf, MIGRATIONS, migrate } from "../../core/migrations/migrate.ts";
import { activeLink, readLink, updateLink } from "../../core/model/replica/link.ts";
import { salvageDatabase } from "../../core/transfer/salvage/salvage.ts";
import { log } from "../../core/transfer/sync/device/log.ts";
import { isVersioned } from "../../core/transfer/sync/versions.ts";
import { createFileStore } from "../opfs/file-store.ts";
import { importDatabase, installPool } from "../opfs/pool.ts";
import { DATABASE_PATH } from "../opfs/pool-files.ts";
import { discardStaged, STAGING_DIRECTORY } from "../opfs/staged.ts";
import { connect, createSql } from "../sqlite/driver.ts";

const MAGIC = "SQLite format 3\0";
const CAPACITY = 3;
const SCHEMA = "SELECT type, name FROM sqlite_schema WHERE name NOT LIKE 'sqlite_%' ORDER BY name, type";

const refusal = (cause: Message) =>
  new ApiError("invalid", message("restore.refused", "{cause} Your notes are as they were.", { cause }));

/** Copies a database beside the present one, and checks it from end to end. @throws ApiError if it is not fit to restore. */
export async function stage(sqlite3: Sqlite3Static, content: Blob): Promise<void> {
  const head = await content.slice(0, MAGIC.length).text();
  if (head.startsWith("PK"))
    throw refusal(message("restore.is-zip", "This is a ZIP, not a database. If it is an export, use Import."));
  if (head !== MAGIC) throw refusal(message("restore.not-sqlite", "This is not an SQLite database."));
  if (content.size % 512 !== 0) throw refusal(message("restore.cut-short", "This database is cut short."));
  await stageFrom(sqlite3, { content });
}

/** Stages all that can be read of a damaged database, and gives what could not. @throws ApiError */
export async function stageSalvaged(
  sqlite3: Sqlite3Static,
  damaged: Sql,
  giveWay: Platform["giveWay"],
): Promise<Message[]> {
  const sizeOfFile = async (hash: string) => (await createFileStore().read(hash))?.size;
  let losses: Message[] = [];
  async function fill(sql: Sql): Promise<void> {
    losses = await salvageDatabase({ damaged, sql, sizeOfFile }, giveWay);
  }
  await stageFrom(sqlite3, { fill });
  return losses;
}

/** It starts as `content`, or else empty. */
async function stageFrom(
  sqlite3: Sqlite3Static,
  { content, fill }: { content?: Blob; fill?(sql: Sql): Promise<void> },
): Promise<void> {
  await discardStaged();
  const pool = await installPool(sqlite3, STAGING_DIRECTORY, CAPACITY);
  let close = () => {};
  try {
    if (content) await importDatabase(pool, content);
    const db = new pool.OpfsSAHPoolDb(DATABASE_PATH);
    close = () => db.close();
    const sql = connect(sqlite3, db);
    await fill?.(sql);
    await check(sqlite3, sql);
    if (activeLink(sql)) {
      const info = message(
        "sync.unlinked-by-restore",
        "This database was restored, so the device is no longer linked.",
      );
      log({ sql, now: Math.floor(Date.now() / 1000) }, "INFO", info);
    }
    // These describe the copy that it was: with them, it would write over that copy's backup folder, and sync in its name.
    deleteMeta(sql, "device", "backupFolder", "backupCursor", "linkCredential", "databaseDamaged");
    // A damaged text is no reason to refuse all the others. The chores go through them, and tell of it.
    deleteMeta(sql, "checksumPosition");
    if (isVersioned(sql)) sql.run("UPDATE users SET remote_role = NULL WHERE NOT is_remote");
    // Once it is linked, a comparison finds the files that this device lacks.
    if (readLink(sql)) updateLink(sql, { compareTime: undefined });
  } catch (error) {
    if (error instanceof ApiError && error.reason === "DATABASE_NEWER") throw refusal(error.info);
    if (error instanceof ApiError && error.reason !== "DATABASE_DAMAGED") throw error;
    throw refusal(message("restore.unreadable", "This database cannot be read: {cause}.", { cause: infoOf(error) }));
  } finally {
    close();
    pool.pauseVfs();
  }
}

async function check(sqlite3: Sqlite3Static, sql: Sql): Promise<void> {
  sql.script("PRAGMA trusted_schema = OFF");
  const model = new sqlite3.oo1.DB(":memory:");
  try {
    const expected = createSql(sqlite3, model);
    const format = formatOf(sql);
    migrate(expected, MIGRATIONS.slice(0, format));
    // Exactly Satchel's tables, and so no trigger that could act on notes later.
    if (format <= 0 || JSON.stringify(sql.all(SCHEMA)) !== JSON.stringify(expected.all(SCHEMA))) {
      throw refusal(message("restore.not-satchel", "This is not a database of Satchel's."));
    }
  } finally {
    model.close();
  }
  const [problem] = await findDatabaseProblems(sql);
  if (problem) throw refusal(message("restore.damaged", "This database is damaged: {cause}", { cause: problem }));
}
