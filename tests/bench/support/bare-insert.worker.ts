import initSqlite from "@sqlite.org/sqlite-wasm";
import { importDatabase, installPool } from "../../../worker/browser/opfs/pool.ts";
import { DATABASE_PATH } from "../../../worker/browser/opfs/pool-files.ts";
import { connect } from "../../../worker/browser/sqlite/driver.ts";
import { FACTS } from "../../../worker/contract/search/condition.ts";
import { indexTokens } from "../../../worker/core/kernel/text/grams.ts";
import { migrate } from "../../../worker/core/migrations/migrate.ts";
import { FACT_COLUMNS } from "../../../worker/core/model/derived/derive.ts";

const TABLES = ["users", "notes", "note_bodies", "note_facts", "tag_counts", "changes"];

/** Copies the rows of a database into an empty one on OPFS, in one transaction. Every value is ready beforehand. */
self.onmessage = async ({ data: url }) => {
  const sqlite3 = await initSqlite();
  const pool = await installPool(sqlite3, "bare", 6);
  await importDatabase(pool, await (await fetch(url)).blob());
  const [source, sql] = [DATABASE_PATH, "/bare.db"].map((path) => connect(sqlite3, new pool.OpfsSAHPoolDb(path)));
  const inserts = TABLES.map((table) => {
    const rows = source.all(`SELECT * FROM ${table}`).map(Object.values);
    return [`INSERT INTO ${table} VALUES (${rows[0].map(() => "?")})`, rows];
  });
  const grams = source.all("SELECT * FROM note_facts").map((row) => {
    const facts = FACTS.filter((fact) => row[FACT_COLUMNS[fact]]);
    return [row.note_id, indexTokens(row.folded_text, row.folded_tags.split("\n").filter(Boolean), facts)];
  });
  inserts.push(["INSERT INTO note_grams (rowid, grams) VALUES (?, ?)", grams]);
  migrate(sql);
  // Nothing merges the index here, so FTS5 gets its default back.
  sql.run("INSERT INTO note_grams (note_grams, rank) VALUES ('automerge', 4)");

  const start = performance.now();
  sql.transaction(() => {
    for (const [statement, rows] of inserts) for (const row of rows) sql.run(statement, row);
  });
  self.postMessage(performance.now() - start);
};
