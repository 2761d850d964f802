import { closeSync, openSync, statSync } from "node:fs";
import { join } from "node:path";
import { backup } from "@photostructure/sqlite";
import { messageOf } from "../../worker/contract/errors.ts";
import { findDatabaseProblems } from "../../worker/core/features/storage/check.ts";
import type { Sql } from "../../worker/core/kernel/sql/sql.ts";
import { formatOf } from "../../worker/core/migrations/migrate.ts";
import { syncFile } from "../disk/durable.ts";
import { DATABASE_FILE } from "../disk/names.ts";
import { connect } from "./database.ts";

const MAX_NAMED_PROBLEMS = 5;

export interface Snapshot {
  sql: Sql;
  /** Leaves one file, on disk. */
  close(): void;
}

/**
 * Copies one committed state of a data directory's database to a new `file`, page for page, and checks the copy. A server may be
 * saving meanwhile. @throws Error that names the damage. The caller then removes `file`.
 */
export async function snapshotDatabase(directory: string, file: string): Promise<Snapshot> {
  const source = join(directory, DATABASE_FILE);
  await copyPages(source, file);
  const copy = connect(file);
  try {
    const problems = await problemsOf(copy.sql);
    if (problems.length > 0) {
      throw new Error(`${source} is damaged:\n${problems.slice(0, MAX_NAMED_PROBLEMS).join("\n")}`);
    }
  } catch (error) {
    copy.close();
    throw error;
  }
  return {
    sql: copy.sql,
    close() {
      copy.close();
      syncFile(file);
    },
  };
}

async function copyPages(source: string, file: string): Promise<void> {
  const stats = statSync(source, { throwIfNoEntry: false });
  if (!stats) throw new Error(`${source} is missing.`);
  // SQLite would delete the log of an empty file.
  if (stats.size === 0) throw new Error(`${source} is empty.`);
  const { db, sql, close } = connect(source);
  try {
    if (formatOf(sql) === 0) throw new Error(`${source} is empty.`);
  } catch (error) {
    db.close();
    throw error;
  }
  try {
    closeSync(openSync(file, "w", 0o600));
    // In one step, because a copy in several starts again after each save.
    await backup(db, file, { rate: -1 });
  } catch (error) {
    throw new Error(`${source} could not be copied: ${messageOf(error)}`);
  } finally {
    close();
  }
}

async function problemsOf(sql: Sql): Promise<string[]> {
  const problems = await findDatabaseProblems(sql, async () => {});
  if (problems.length > 0) return problems.map(({ text }) => text);
  // Only a check of the whole file finds a page that belongs to no table, or to two.
  const lines = sql.all<{ line: string }>("SELECT quick_check AS line FROM pragma_quick_check");
  return lines.map(({ line }) => line).filter((line) => line !== "ok");
}
