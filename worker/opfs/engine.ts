import initSqlite, { type Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { freeBytes, isQuotaError } from "./files.ts";

/** A quota with less than this left counts as full. */
const NEARLY_FULL_BYTES = 32 * 1024 * 1024;

export interface Engine {
  sqlite3: Promise<Sqlite3Static>;
  /** Whether the last I/O error came from the quota. SQLite reports them all alike. */
  isQuotaSpent(): Promise<boolean>;
}

export function startEngine(): Engine {
  let lastPoolError: unknown;
  // The other OPFS back ends need special headers and would start workers of their own.
  const disable = { vfs: { kvvfs: true, opfs: true, "opfs-vfs": true, "opfs-wl": true } };
  const error = (...logged: unknown[]) => {
    lastPoolError = logged.at(-1);
  };
  Object.assign(globalThis, { sqlite3ApiConfig: { disable, error } });
  return {
    sqlite3: initSqlite().then(warmUp),
    isQuotaSpent: async () => isQuotaError(lastPoolError) || (await freeBytes()) < NEARLY_FULL_BYTES,
  };
}

/**
 * V8 optimises SQLite's interpreter once that has run a little, and its parser likewise. Reading the schema would set off
 * both at once, and on two cores they would slow the first page down. This gets the interpreter done while the core loads.
 */
function warmUp(sqlite3: Sqlite3Static): Sqlite3Static {
  const db = new sqlite3.oo1.DB(":memory:");
  db.exec("WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100) SELECT 1 FROM n WHERE i = 0");
  db.close();
  return sqlite3;
}
