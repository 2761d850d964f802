import { findDatabaseProblems } from "../../../worker/core/features/storage/check.ts";
import { findDamagedRecords } from "../../../worker/core/model/checksums/scan.ts";
import { deriveNote } from "../../../worker/core/model/derived/derive.ts";
import { readBody } from "../../../worker/core/model/notes/rows.ts";
import { startCore } from "./core.ts";
import { openDatabase } from "./database.ts";

const DERIVED = {
  note_facts: "*",
  note_names: "*",
  note_embeds: "*",
  note_links: "note_id, link, context",
  "temp.grams": "term, doc",
  tag_counts: "author_id, tag, note_count",
};

const derivedRows = (sql) =>
  new Set(
    Object.entries(DERIVED).flatMap(([table, columns]) =>
      sql.all(`SELECT ${columns} FROM ${table}`).map((row) => `${table} ${JSON.stringify(row)}`),
    ),
  );

/** The log finds a note's entry by the note's clock, so each note needs one with that clock, and none besides. */
export const misloggedNotes = (sql) =>
  sql
    .all(`SELECT uid FROM (SELECT uid, clock, 0 AS erased, 1 AS weight FROM notes
        UNION ALL SELECT uid, clock, erased, -1 FROM changes WHERE entity = 'note' AND (NOT erased OR uid IN (SELECT uid FROM notes)))
      GROUP BY uid, clock, erased HAVING sum(weight) != 0`)
    .map(({ uid }) => `Mislogged: ${uid}`);

/** What SQLite's own checks find in a copy of a database, any mislogged note, and each derived row that differs from a rebuild. */
export async function problemsIn(bytes) {
  // A database in memory cannot be in WAL mode.
  const database = openDatabase(Uint8Array.from(bytes).fill(1, 18, 20));
  const { sql, app } = startCore({ database });
  const problems = await findDatabaseProblems(sql, async () => {});
  // Only a check of the whole file finds a page that belongs to no table, or to two.
  problems.push(
    ...sql
      .all("PRAGMA integrity_check")
      .flatMap(Object.values)
      .filter((line) => line !== "ok"),
    ...misloggedNotes(sql),
    ...(await findDamagedRecords(sql, async () => {})).map(({ kind, id }) => `Fails its checksum: ${kind} ${id}`),
  );
  sql.script("CREATE VIRTUAL TABLE temp.grams USING fts5vocab(main, note_grams, instance)");
  const stored = derivedRows(sql);
  app.services.store.write((transaction) => {
    for (const table of Object.keys(DERIVED)) if (table !== "temp.grams") sql.run(`DELETE FROM ${table}`);
    sql.run("INSERT INTO note_grams (note_grams) VALUES ('delete-all')");
    for (const { id } of sql.all("SELECT id FROM notes")) deriveNote(transaction, id, readBody(sql, id));
    sql.run(`INSERT INTO tag_counts (author_id, tag, note_count)
      SELECT author_id, value, count(*) FROM notes n JOIN note_facts ON note_id = n.id, json_each(tags)
      WHERE state = 'NORMAL' AND comment_on IS NULL GROUP BY author_id, value`);
  });
  const rebuilt = derivedRows(sql);
  database.close();
  return [
    ...problems,
    ...[...stored].filter((row) => !rebuilt.has(row)).map((row) => `Stale: ${row}`),
    ...[...rebuilt].filter((row) => !stored.has(row)).map((row) => `Missing: ${row}`),
  ];
}
