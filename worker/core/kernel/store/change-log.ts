import type { Entity } from "../../../contract/events.ts";
import type { Sql } from "../sql/sql.ts";

/*
 * The log has one entry for each entity. That of a note which exists is found by the note's clock, and any other by its id.
 * Ids are random, so in an index of them each new note changes a page of its own, and those writes slow an import most.
 */

/** For a query of `changes` by id: SQLite uses that index only if its condition is repeated. */
export const IS_INDEXED_BY_ID = "(entity != 'note' OR erased)";

/** SQL that tests an entry's id for being that of an attribute or a placement of a note. Both arguments are SQL too. */
export const isPartOf = (entryUid: string, noteUid: string) =>
  `${entryUid} > ${noteUid} || '/' AND ${entryUid} < ${noteUid} || '0' AND ${IS_INDEXED_BY_ID}`;

/** SQL for a column of an entity's entry, or NULL. `entity` and `uid` are SQL too, with their table if they are columns. */
export const logged = (column: "seq" | "clock", entity: string, uid: string) => `coalesce(
  (SELECT ${column} FROM changes WHERE entity = ${entity} AND uid = ${uid} AND ${IS_INDEXED_BY_ID}),
  (SELECT ${column} FROM changes WHERE entity = 'note' AND NOT erased
     AND clock = (SELECT clock FROM notes WHERE ${entity} = 'note' AND uid = ${uid})))`;

const REMOVE_ENTRY = `DELETE FROM changes WHERE seq = ${logged("seq", "?1", "?2")}`;

interface Entry {
  seq: number;
  entity: Entity;
  id: string;
  clock: number;
  device: string;
  erased: boolean;
}

export function replaceEntry(sql: Sql, { seq, entity, id, clock, device, erased }: Entry): void {
  if (entity === "note") sql.run(REMOVE_ENTRY, [entity, id]);
  sql.run("INSERT OR REPLACE INTO changes VALUES (?, ?, ?, ?, ?, ?)", [seq, entity, id, clock, device, Number(erased)]);
}
