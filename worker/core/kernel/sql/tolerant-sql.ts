import { ApiError } from "../../../contract/errors.ts";
import type { Sql } from "./sql.ts";

/** Lets an export read on past the damaged pages of a database, and counts the reads that failed. */
export function createTolerance() {
  let failures = 0;

  function orElse<Result>(read: () => Result, fallback: Result): Result {
    try {
      return read();
    } catch (error) {
      if (!isDamage(error)) throw error;
      failures += 1;
      return fallback;
    }
  }

  /** Work may fail for want of a row that could not be read, in any way. That counts as the same damage. */
  function absorb(error: unknown, failuresBefore: number): void {
    if (failures === failuresBefore && !isDamage(error)) throw error;
    failures += 1;
  }

  return {
    failures: () => failures,
    absorb,
    /** A query that meets damage finds no rows. */
    wrap: (sql: Sql): Sql => ({
      ...sql,
      all: (statement, params) => orElse(() => sql.all(statement, params), []),
      get: (statement, params) => orElse(() => sql.get(statement, params), undefined),
    }),
    /** Gives no result if damage stopped `work`. With `isDamaged`, a result may lack parts. */
    async attempt<Result>(work: () => Result | Promise<Result>): Promise<{ result?: Result; isDamaged: boolean }> {
      const before = failures;
      try {
        const result = await work();
        return { result, isDamaged: failures > before };
      } catch (error) {
        absorb(error, before);
        return { isDamaged: true };
      }
    },
  };
}

export const isDamage = (error: unknown) => error instanceof ApiError && error.kind === "dataLoss";
