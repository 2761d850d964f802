import { messageOf } from "../../../contract/errors.ts";
import { noteName } from "../../../contract/ids.ts";
import type { IntegrityReport } from "../../../contract/instance.ts";
import { pause } from "../../../contract/pause.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import { deleteMeta, readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import { isDamage } from "../../kernel/sql/tolerant-sql.ts";
import { createPacer } from "../../kernel/store/pacer.ts";
import type { Stores } from "../../kernel/stores.ts";
import type { TypedText } from "../../kernel/text/parse-text.ts";
import { createFindingsList, type FindingsList } from "./findings.ts";
import { hasZeroedEnd, zeroedEndProblem } from "./zeroed-text.ts";

const ROWS_AT_A_TIME = 200;
/** Starting a thread takes longer than checking any table of such a database. */
const SMALL_DATABASE_BYTES = 8 * 1024 * 1024;
const PASSES_CHECK = `SELECT 1 AS passed FROM pragma_integrity_check(?)
  WHERE integrity_check = 'ok' AND NOT EXISTS (SELECT 1 FROM pragma_foreign_key_check(?))`;

interface CheckOptions {
  skipsSearchIndex?: boolean;
}

/** Reads the whole database and every file. A file that the device's server has whole is mended on the way. */
export async function checkStorage(stores: Pick<Stores, "platform" | "store" | "files">): Promise<IntegrityReport> {
  const list = createFindingsList();
  for (const problem of await checkDatabase(stores)) list.addDatabaseProblem(problem);
  let mendedCount = 0;
  try {
    mendedCount = await checkFiles(stores, list);
  } catch (error) {
    list.addDatabaseProblem(`Not all files could be checked. ${messageOf(error)}`);
  }
  const findings = list.findings();
  return { ok: !findings, problems: [], ...findings, ...(mendedCount > 0 && { mendedCount }) };
}

/** Whether the last check found the database damaged. */
export const hasFailedCheck = (sql: Sql) => !!readMeta(sql, "databaseDamaged");

/** Gives the database's problems, and remembers whether there were any. */
export async function checkDatabase(
  { platform, store }: Pick<Stores, "platform" | "store">,
  options?: CheckOptions,
): Promise<string[]> {
  const { sql, giveWay } = platform;
  const problems = await findDatabaseProblems(sql, giveWay, options);
  const isDamaged = problems.length > 0;
  try {
    if (isDamaged !== hasFailedCheck(sql))
      store.write(() => (isDamaged ? writeMeta(sql, "databaseDamaged", "1") : deleteMeta(sql, "databaseDamaged")));
  } catch {
    // A database that is damaged or full may take no write, and the caller has to hear of its problems all the same.
  }
  return problems;
}

/**
 * For an export and the backup folder. Decoding the search index takes seconds in a large library, and
 * neither holds any of it. So only its pages are checked, unless the last check failed.
 */
export async function isFitToBackUp(stores: Pick<Stores, "platform" | "store">): Promise<boolean> {
  try {
    const problems = await checkDatabase(stores, { skipsSearchIndex: !hasFailedCheck(stores.platform.sql) });
    return problems.length === 0;
  } catch (error) {
    if (isDamage(error)) return false;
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
): Promise<string[]> {
  // A virtual table has no root page. Its data is in ordinary tables.
  const tables = sql
    .all<{ name: string }>("SELECT name FROM sqlite_schema WHERE type = 'table' AND (rootpage > 0 OR NOT ?)", [
      Number(skipsSearchIndex),
    ])
    .map(({ name }) => name);
  // SQLite checks the list of free pages along with its own table.
  const unproven = await notPassedElsewhere(sql, ["sqlite_schema", ...tables]);
  const problems: string[] = [];
  for (const name of unproven) {
    await giveWay();
    const problem = tableProblem(sql, name);
    if (problem) problems.push(problem);
  }
  if (problems.length > 0) return problems;
  for (const name of unproven) {
    await giveWay();
    const broken = sql.get<{ parent: string }>("SELECT parent FROM pragma_foreign_key_check(?) LIMIT 1", [name]);
    if (broken) problems.push(`A row of ${name} refers to a missing row of ${broken.parent}.`);
  }
  if (tables.includes("note_envelopes")) problems.push(...(await findZeroedTexts(sql, giveWay)));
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

function tableProblem(sql: Sql, table: string): string | undefined {
  let verdict: string;
  try {
    // After the first problem, SQLite may stop with an error that says less.
    verdict = one<{ line: string }>(sql, "SELECT integrity_check AS line FROM pragma_integrity_check(?)", [table]).line;
  } catch (error) {
    verdict = messageOf(error);
  }
  if (verdict === "ok") return undefined;
  const detail = verdict.split("\n").find((line) => !line.startsWith("***"));
  return `The database's table ${table} is damaged (${detail}).`;
}

async function findZeroedTexts(sql: Sql, giveWay: Platform["giveWay"]): Promise<string[]> {
  const problems: string[] = [];
  const pace = createPacer({ giveWay });
  const { last } = one<{ last: number }>(sql, "SELECT coalesce(max(id), 0) AS last FROM notes");
  for (let after = 0; after < last; after += ROWS_AT_A_TIME) {
    const suspects = sql.all<TypedText & { id: number; uid: string; isProtected: number }>(
      `SELECT n.id, n.type, b.content, n.is_protected AS isProtected, n.uid
       FROM notes n JOIN note_bodies b ON b.note_id = n.id LEFT JOIN note_envelopes e ON e.note_id = n.id
       WHERE n.id > ? AND n.id <= ? AND substr(CAST(coalesce(e.envelope, b.content) AS BLOB), -1) = x'00'`,
      [after, after + ROWS_AT_A_TIME],
    );
    for (const note of suspects) {
      // By its id, because an admin may not read every note.
      if (note.isProtected || hasZeroedEnd(sql, note)) problems.push(zeroedEndProblem(noteName(note.uid)));
    }
    await pace();
  }
  return problems;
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
