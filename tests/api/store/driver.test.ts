import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { connect } from "../../../server/sqlite/database.ts";
import { openDatabase } from "../support/database.ts";
import { temporaryFolder } from "../support/server.ts";

function openNative(bytes = "") {
  const file = join(temporaryFolder(), "test.db");
  writeFileSync(file, bytes);
  const database = connect(file);
  database.sql.script("PRAGMA synchronous = OFF");
  onTestFinished(database.close);
  return database;
}

const reasonOf = (work) => {
  try {
    work();
  } catch (error) {
    return error.reason ?? error.message;
  }
  return "no error";
};

describe.each([
  ["a device", openDatabase],
  ["a server", openNative],
])("the driver of %s", (_, open) => {
  function threeRows() {
    const { sql } = open();
    sql.script("CREATE TABLE numbers (value INTEGER); INSERT INTO numbers VALUES (1), (2), (3)");
    return sql;
  }

  test("keeps any text, in a row, in what a write returns and through a function", () => {
    const { sql } = open();
    sql.script("CREATE TABLE texts (id INTEGER PRIMARY KEY, text TEXT) STRICT");
    sql.define("twice", (text) => text + text);
    const unit = fc.constantFrom("a", "\0", "\ufeff", "'", '"', "\\", "?", "\n", "é", "字", "🎒", "\ud800", "\\u0000");
    const keepsText = fc.property(fc.string({ unit }), (given) => {
      const text = given.toWellFormed();
      const { id, ...returned } = sql.get("INSERT INTO texts (text) VALUES (?) RETURNING *", [given]);
      expect(returned).toEqual({ text });
      expect(
        sql.all(
          "SELECT text, hex(text) AS hex, twice(twice('x' || text)) AS four FROM texts WHERE text = ? AND id = ?",
          [given, id],
        ),
      ).toEqual([{ text, hex: Buffer.from(text).toString("hex").toUpperCase(), four: `x${text}`.repeat(4) }]);
    });
    fc.assert(keepsText, { seed: 1, numRuns: 200 });
  });

  test.each([
    [0, "integer"],
    [-7, "integer"],
    [2 ** 31, "integer"],
    [Number.MAX_SAFE_INTEGER, "integer"],
    [0.1 + 0.2, "real"],
    [1.2345678901234567e-20, "real"],
    [1e300, "real"],
    [null, "null"],
  ])("keeps %s as %s", (value, type) => {
    expect(open().sql.get("SELECT ?1 AS value, typeof(?1) AS type", [value])).toEqual({ value, type });
  });

  test("reads an integer that is too large as the nearest number", () => {
    expect(open().sql.get("SELECT 9223372036854775807 AS value")).toEqual({ value: 2 ** 63 });
  });

  test("numbers parameters as SQLite does, and finds none in a text or a comment", () => {
    const statement = `SELECT ?2 AS a, ? AS b, ?1 AS c, 'it''s (?' AS "d?" /* ? */, ? AS e -- ?)`;
    expect(open().sql.get(statement, [1, 2, 3, 4])).toEqual({ a: 2, b: 3, c: 1, "d?": "it's (?", e: 4 });
  });

  test("gives rows in the order that was asked for, and the later of two columns with one name", () => {
    const sql = threeRows();
    const statement = "WITH t AS (SELECT value FROM numbers) SELECT 0 AS n, value AS n FROM t ORDER BY -value";
    expect(sql.all(statement)).toEqual([{ n: 3 }, { n: 2 }, { n: 1 }]);
    expect(sql.all(`${statement} LIMIT ? OFFSET ?`, [1, 1])).toEqual([{ n: 2 }]);
  });

  test("computes a column once, and reads no further than the one row that is asked for", () => {
    const sql = threeRows();
    const visited = [];
    sql.define("visit", (value) => visited.push(value));
    const statement = "SELECT value, typeof(visit(value)) IS NULL AS no FROM numbers";
    expect(sql.get(statement)).toEqual({ value: 1, no: 0 });
    expect(visited).toEqual([1]);
    expect(sql.all(statement).map(({ value }) => value)).toEqual([1, 2, 3]);
    expect(visited).toEqual([1, 1, 2, 3]);
  });

  test.each(["run", "all"])("runs a pragma to its end, from %s", (method) => {
    const { sql } = open();
    sql.script("PRAGMA auto_vacuum = INCREMENTAL; CREATE TABLE long AS SELECT zeroblob(100000); DELETE FROM long");
    sql[method]("PRAGMA incremental_vacuum(200)");
    expect(sql.get("PRAGMA freelist_count")).toEqual({ freelist_count: 0 });
  });

  test.each(["script", "run"])("runs a query again after its table has gained a column, by %s", (method) => {
    const sql = threeRows();
    sql.get("SELECT * FROM numbers");
    sql[method]("ALTER TABLE numbers ADD COLUMN more");
    expect(sql.get("SELECT * FROM numbers")).toMatchObject({ value: 1 });
  });

  test("reports a failure at the commit of a write whose first row is asked for", () => {
    const sql = threeRows();
    sql.script(`PRAGMA foreign_keys = ON;
      CREATE TABLE parents (id INTEGER PRIMARY KEY);
      CREATE TABLE children (parent_id INTEGER REFERENCES parents DEFERRABLE INITIALLY DEFERRED)`);
    expect(() => sql.get("INSERT INTO children SELECT value FROM numbers RETURNING 1")).toThrow(/FOREIGN KEY/);
    expect(sql.all("SELECT * FROM children")).toEqual([]);
  });

  test("passes on what a function throws, and rolls its transaction back", () => {
    const sql = threeRows();
    const error = Object.assign(new Error("refused"), { reason: "OWN" });
    sql.define("refuse", (_value) => {
      throw error;
    });
    for (const method of ["run", "get", "all"]) {
      for (const statement of ["SELECT refuse(1)", "DELETE FROM numbers WHERE refuse(value)"]) {
        const work = () => {
          sql.run("INSERT INTO numbers VALUES (4)");
          sql[method](statement);
        };
        expect(reasonOf(() => sql.transaction(work))).toBe("OWN");
      }
    }
    expect(sql.all("SELECT * FROM numbers")).toHaveLength(3);
    expect(() => sql.run("INSERT INTO numbers (rowid) VALUES (1)")).toThrow(/UNIQUE/);
  });

  test.each(["script", "run", "get", "all"])("names a full disk and a damaged page, from %s", (method) => {
    const sql = threeRows();
    sql.script("PRAGMA max_page_count = 4");
    const insert = "INSERT INTO numbers VALUES ('x' || hex(zeroblob(100000))) RETURNING 1";
    expect(reasonOf(() => sql.transaction(() => sql[method](insert)))).toBe("STORAGE_FULL");

    const whole = openDatabase();
    whole.sql.script("PRAGMA page_size = 4096; CREATE TABLE lost (value); CREATE TABLE kept (value)");
    const damaged = open(whole.bytes().fill(0, 4096, 8192)).sql;
    expect(reasonOf(() => damaged[method]("SELECT * FROM lost"))).toBe("DATABASE_DAMAGED");
    expect(damaged.all("SELECT * FROM kept")).toEqual([]);
  });
});
