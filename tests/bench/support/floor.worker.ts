import initSqlite from "@sqlite.org/sqlite-wasm";
import { importDatabase, installPool } from "../../../worker/browser/opfs/pool.ts";
import { DATABASE_PATH } from "../../../worker/browser/opfs/pool-files.ts";

const NEWEST = "SELECT content FROM note_bodies ORDER BY note_id DESC LIMIT 30";
const FOUND = `SELECT content FROM (SELECT rowid FROM note_grams(?) ORDER BY rowid DESC LIMIT 30) g
  CROSS JOIN note_bodies ON note_id = g.rowid`;

const opening = initSqlite().then((sqlite3) => installPool(sqlite3, "floor", 4));
let db = null;

/** Stores the database, opens it, or times a query of its index. */
self.onmessage = async ({ data: { url, match } }) => {
  const pool = await opening;
  if (url) return self.postMessage(await importDatabase(pool, await (await fetch(url)).blob()));
  db ??= new pool.OpfsSAHPoolDb(DATABASE_PATH).exec("PRAGMA locking_mode = exclusive");
  const start = performance.now();
  const rows = match ? db.selectValues(FOUND, [match]) : db.selectValues(NEWEST);
  self.postMessage(rows.length > 0 ? performance.now() - start : Number.NaN);
};
