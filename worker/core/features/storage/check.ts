import { infoOf, messageOf } from "../../../contract/errors.ts";
import type { IntegrityReport } from "../../../contract/instance.ts";
import { type Message, message } from "../../../contract/message.ts";
import { pause } from "../../../contract/pause.ts";
import type { Key } from "../../kernel/entities/record.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import { deleteMeta, readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import { isDamage } from "../../kernel/sql/tolerant-sql.ts";
import { createPacer } from "../../kernel/store/pacer.ts";
import type { Stores } from "../../kernel/stores.ts";
import { findDamagedRecords } from "../../model/checksums/scan.ts";
import { reportDamage } from "./damaged-texts.ts";
import { createFindingsList, type FindingsList } from "./findings.ts";

const ROWS_AT_A_TIME = 200;
/** Starting a thread takes longer than checking any table of such a database. */
const SMALL_DATABASE_BYTES = 8 * 1024 * 1024;
const PASSES_CHECK = `SELECT 1 AS passed FROM pragma_integrity_check(?)
  WHERE integrity_check = 'ok' AND NOT EXISTS (SELECT 1 FROM pragma_foreign_key_check(?))`;

interface CheckOptions {
  skipsSearchIndex?: boolean;
}

/** Reads the whole database and every file. A file that the device's server has whole is mended on the way. */
export async function checkStorage(
  stores: Pick<Stores, "platform" | "store" | "files">,
  readerId: number,
): Promise<IntegrityReport> {
  const list = createFindingsList();
  const { problems, damagedTexts } = await checkDatabase(stores);
  for (const problem of problems) list.addDatabaseProblem(problem);
  list.addTexts(stores.platform.sql, damagedTexts, readerId);
  let mendedCount = 0;
  try {
    mendedCount = await checkFiles(stores, list);
  } catch (error) {
    list.addDatabaseProblem(
      message("check.files-incomplete", "Not all files could be checked. {cause}", { cause: infoOf(error) }),
    );
  }
  const findings = list.findings();
  return { ok: !findings, problems: [], ...findings, ...(mendedCount > 0 && { mendedCount }) };
}

/** Whether the last check found the database damaged. */
export const hasFailedCheck = (sql: Sql) => !!readMeta(sql, "databaseDamaged");

/** Gives what SQLite finds wrong or, if that is nothing, the texts that fail their checksums. It remembers both. */
export async function checkDatabase(
  { platform, store }: Pick<Stores, "platform" | "store">,
  options?: CheckOptions,
): Promise<{ problems: Message[]; damagedTexts: Key[] }> {
  const { sql, giveWay } = platform;
  const problems = await findDatabaseProblems(sql, giveWay, options);
  const isDamaged = problems.length > 0;
  const damagedTexts = isDamaged ? [] : await findDamagedRecords(sql, giveWay);
  try {
    reportDamage({ platform, store }, damagedTexts);
    if (isDamaged !== hasFailedCheck(sql))
      store.write(() => (isDamaged ? writeMeta(sql, "databaseDamaged", "1") : deleteMeta(sql, "databaseDamaged")));
  } catch {
    // A database that is damaged or full may take no write, and the caller has to hear of its problems all the same.
  }
  return { problems, damagedTexts };
}

/**
 * For an export and the backup folder. Decoding the search index takes seconds in a large library, and
 * neither holds any of it. So only its pages are checked, unless the last check failed.
 */
export async function checkForBackup(
  stores: Pick<Stores, "platform" | "store">,
): Promise<{ isDatabaseDamaged: boolean; damagedTexts: Key[] }> {
  try {
    const skipsSearchIndex = !hasFailedCheck(stores.platform.sql);
    const { problems, damagedTexts } = await checkDatabase(stores, { skipsSearchIndex });
    return { isDatabaseDamaged: problems.length > 0, damagedTexts };
  } catch (error) {
    if (isDamage(error)) return { isDatabaseDamaged: true, damagedTexts: [] };
    throw error;
  }
}

/**
 * Checks one table at a time. SQLite cannot divide that further, so a large database is checked on another thread. A table that
 * does not pass there is checked again here, since that thread may also have failed, or have had the file change under it.
 */
export async function findDatabaseProblems(
  sql: Sql,
  giveWay: Platform["giveWay"] = pause,
  { skipsSearchIndex = false }: CheckOptions = {},
): Promise<Message[]> {
  // A virtual table has no root page. Its data is in ordinary tables.
  const tables = sql
    .all<{ name: string }>("SELECT name FROM sqlite_schema WHERE type = 'table' AND (rootpage > 0 OR NOT ?)", [
      Number(skipsSearchIndex),
    ])
    .map(({ name }) => name);
  // SQLite checks the list of free pages along with its own table.
  const unproven = await notPassedElsewhere(sql, ["sqlite_schema", ...tables]);
  const problems: Message[] = [];
  for (const name of unproven) {
    await giveWay();
    const problem = tableProblem(sql, name);
    if (problem) problems.push(problem);
  }
  if (problems.length > 0) return problems;
  for (const name of unproven) {
    await giveWay();
    const broken = sql.get<{ parent: string }>("SELECT parent FROM pragma_foreign_key_check(?) LIMIT 1", [name]);
    if (broken) {
      problems.push(
        message("check.dangling-row", "A row of {table} refers to a missing row of {parent}.", {
          table: name,
          parent: broken.parent,
        }),
      );
    }
  }
  return problems;
}

async function notPassedElsewhere(sql: Sql, tables: string[]): Promise<string[]> {
  const { bytes } = one<{ bytes: number }>(
    sql,
    "SELECT page_count * page_size AS bytes FROM pragma_page_count, pragma_page_size",
  );
  const reader = bytes > SMALL_DATABASE_BYTES && (await sql.openReader?.().catch(() => undefined));
  if (!reader) return tables;
  const unproven: string[] = [];
  for (const name of tables) {
    const hasPassed = await reader.get(PASSES_CHECK, [name, name]).catch(() => false);
    if (!hasPassed) unproven.push(name);
  }
  reader.close();
  return unproven;
}

function tableProblem(sql: Sql, table: string): Message | undefined {
  let verdict: string;
  try {
    // After the first problem, SQLite may stop with an error that says less.
    verdict = one<{ line: string }>(sql, "SELECT integrity_check AS line FROM pragma_integrity_check(?)", [table]).line;
  } catch (error) {
    verdict = messageOf(error);
  }
  if (verdict === "ok") return undefined;
  const detail = verdict.split("\n").find((line) => !line.startsWith("***")) ?? verdict;
  return message("check.table-damaged", "The database's table {table} is damaged ({detail}).", { table, detail });
}

/** Gives the number of files that were mended. */
async function checkFiles({ platform, files }: Pick<Stores, "platform" | "files">, list: FindingsList) {
  const pace = createPacer(platform);
  let mendedCount = 0;
  for (const { hash, filename } of attachedFiles(platform.sql, "NOT is_remote")) {
    const { fault, wasMended } = await files.check(hash);
    if (fault) list.addFile(filename, fault);
    if (wasMended) mendedCount += 1;
    await pace();
  }
  return mendedCount;
}

/** The files that an attachment has, read a stretch at a time. `condition` is SQL about a row of `files`. */
export function* attachedFiles(sql: Sql, condition = "TRUE") {
  for (let after: string | undefined = ""; after !== undefined; ) {
    const rows: { hash: string; size: number; filename: string }[] = sql.all(
      `SELECT hash, size, (SELECT min(filename) FROM attachments a WHERE a.hash = files.hash) AS filename
       FROM files WHERE hash > ? AND ${condition} AND filename IS NOT NULL ORDER BY hash LIMIT ?`,
      [after, ROWS_AT_A_TIME],
    );
    yield* rows;
    after = rows.at(-1)?.hash;
  }
}
