import { ApiError } from "../../../contract/errors.ts";
import { findDatabaseProblems } from "../../features/storage/check.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { isDamage } from "../../kernel/sql/tolerant-sql.ts";
import { formatOf, MIGRATIONS } from "../../migrations/migrate.ts";

/** Thrown to roll the trial back. */
class Passed extends Error {}

/**
 * Runs the migrations that are due, and takes them back. They commit one by one, so damage that stops a later one would leave
 * the database half upgraded. @throws ApiError if it is too damaged to upgrade
 */
export async function tryUpgrade(sql: Sql): Promise<void> {
  try {
    sql.transaction(() => {
      for (const migration of MIGRATIONS.slice(formatOf(sql))) sql.script(migration);
      throw new Passed();
    });
  } catch (error) {
    if (error instanceof Passed) return;
    if (error instanceof ApiError && !isDamage(error)) throw error;
    // Adding a column checks its table, and reports damage as a constraint that fails.
    const [problem] = await findDatabaseProblems(sql);
    throw problem ? new ApiError("dataLoss", problem, "DATABASE_DAMAGED") : error;
  }
}
