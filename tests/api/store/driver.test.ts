import { describe, expect, test } from "vitest";
import { openDatabase } from "../support/database.ts";

function threeRows() {
  const { sql } = openDatabase();
  sql.script("CREATE TABLE numbers (value INTEGER); INSERT INTO numbers VALUES (1), (2), (3)");
  return sql;
}

describe("asking for one row", () => {
  test("reads no further, and leaves the statement ready to be run again", () => {
    const sql = threeRows();
    const visited = [];
    sql.define("visit", (value) => visited.push(value));
    const statement = "SELECT value FROM numbers WHERE visit(value)";
    expect(sql.get(statement)).toEqual({ value: 1 });
    expect(visited).toEqual([1]);
    expect(sql.all(statement)).toEqual([{ value: 1 }, { value: 2 }, { value: 3 }]);
  });

  test("of a write still reports a failure at its commit", () => {
    const sql = threeRows();
    sql.script(`PRAGMA foreign_keys = ON;
      CREATE TABLE parents (id INTEGER PRIMARY KEY);
      CREATE TABLE children (parent_id INTEGER REFERENCES parents DEFERRABLE INITIALLY DEFERRED)`);
    expect(() => sql.get("INSERT INTO children SELECT value FROM numbers RETURNING 1")).toThrow(/FOREIGN KEY/);
    expect(sql.all("SELECT * FROM children")).toEqual([]);
  });
});
