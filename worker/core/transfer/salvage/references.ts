import { one, type Sql } from "../../kernel/sql/sql.ts";

interface Reference {
  table: string;
  column: string;
  parent: string;
  parentKey: string;
  /** The row means something without its parent, as an attachment does without its note. */
  isOptional: number;
}

const REFERENCES = `
  SELECT t.name AS "table", f."from" AS "column", f."table" AS parent,
    coalesce(f."to", (SELECT name FROM pragma_table_info(f."table") WHERE pk)) AS parentKey,
    f.on_delete != 'CASCADE' AND NOT (SELECT "notnull" OR pk FROM pragma_table_info(t.name) WHERE name = f."from") AS isOptional
  FROM sqlite_schema t, pragma_foreign_key_list(t.name) f WHERE t.type = 'table'`;

/** Lets go of each reference to a row that was lost. Gives the tables that lose rows by that. */
export function dropBrokenReferences(sql: Sql): Set<string> {
  const references = sql.all<Reference>(REFERENCES);
  const shortened = new Set<string>();
  for (let hasDeleted = true; hasDeleted; ) {
    hasDeleted = false;
    for (const { table, column, parent, parentKey, isOptional } of references) {
      const change = isOptional ? `UPDATE ${table} SET ${column} = NULL` : `DELETE FROM ${table}`;
      sql.run(`${change} WHERE ${column} IS NOT NULL AND ${column} NOT IN (SELECT ${parentKey} FROM ${parent})`);
      if (isOptional || one<{ count: number }>(sql, "SELECT changes() AS count").count === 0) continue;
      shortened.add(table);
      hasDeleted = true;
    }
  }
  return shortened;
}
