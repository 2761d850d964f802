import { pause } from "../../contract/pause.ts";
import type { Platform } from "../platform.ts";
import type { Sql } from "../store/sql.ts";

const MAX_PROBLEMS = 100;

/** Checks one table at a time, so that the worker is never silent for long enough to be taken for frozen. */
export async function findDatabaseProblems(sql: Sql, giveWay: Platform["giveWay"] = pause): Promise<string[]> {
  const problems: string[] = [];
  for (const { name } of sql.all<{ name: string }>("SELECT name FROM pragma_table_list WHERE schema = 'main'")) {
    await giveWay();
    const lines = sql.all<{ line: string }>("SELECT integrity_check AS line FROM pragma_integrity_check(?)", [name]);
    problems.push(...lines.map(({ line }) => line).filter((line) => line !== "ok"));
    const broken = sql.get<{ parent: string }>("SELECT parent FROM pragma_foreign_key_check(?) LIMIT 1", [name]);
    if (broken) problems.push(`A row of ${name} refers to a missing row of ${broken.parent}.`);
  }
  return problems;
}

export async function findProblems({ sql, files, giveWay }: Platform): Promise<string[]> {
  const problems = await findDatabaseProblems(sql, giveWay);
  const expected = sql.all<{ hash: string; size: number; filename: string }>(
    "SELECT hash, size, min(filename) AS filename FROM attachments JOIN files USING (hash) WHERE NOT is_remote GROUP BY hash",
  );
  for (const { hash, size, filename } of expected) {
    if ((await files.read(hash))?.size !== size) problems.push(`The file of “${filename}” is missing or incomplete.`);
  }
  return problems.slice(0, MAX_PROBLEMS);
}
