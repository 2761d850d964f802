import type { Entity } from "../../../contract/events.ts";
import { holderOf } from "../../../contract/ids.ts";
import { ENTITIES } from "../../features/index.ts";
import type { Dependency, Kind } from "../../kernel/entities/kind.ts";
import type { Key, State } from "../../kernel/entities/record.ts";
import type { Sql } from "../../kernel/sql/sql.ts";

/** What sync knows of the features, all of which follows from their `entities`. */

const KINDS = new Map(ENTITIES.map(([name, { sync }]) => [name, sync]));
const KINDS_OF_PARTS = new Map(
  ENTITIES.flatMap(([name, { log }]) => (log?.parts ?? []).map((part) => [part, name] as const)),
);
const ANNOUNCEMENTS = ENTITIES.flatMap(([, { log }]) => log?.unlogged?.announcedAs ?? []);

/** A kind needs only those before it. */
export const KIND_NAMES = [...KINDS.keys()];

export function kindOf(name: string): Kind {
  const kind = KINDS.get(name);
  if (!kind) throw new Error(`No feature declares an entity named “${name}”.`);
  return kind;
}

/** The record that an entry of the change log is about, if any. */
export function keyOf(entity: Entity, id: string): Key | undefined {
  if (ANNOUNCEMENTS.includes(entity)) return undefined;
  const whole = KINDS_OF_PARTS.get(entity);
  return whole ? { kind: whole, id: holderOf(id) } : { kind: entity, id };
}

export const exists = (sql: Sql, { kind, id }: Key) => kindOf(kind).owner(sql, id) !== undefined;

export function dependenciesOf(sql: Sql, { kind, id }: Key, state: State | null): Dependency[] {
  if (!state) return [];
  return kindOf(kind).dependencies?.(sql, id, state) ?? [];
}

export function payloadOf({ kind }: Key, state: State | null | undefined) {
  if (!state) return {};
  return kindOf(kind).payloadOf?.(state) ?? {};
}

/** The rules for text are let pass: what a server holds already must reach its devices, whichever rule came later. */
export function fitsSchema({ kind, state }: Key & { state: State | null }): boolean {
  const issues = (state && kindOf(kind).schema.safeParse(state, { reportInput: true }).error?.issues) || [];
  return issues.every(({ code, input }) => typeof input === "string" && !/^invalid_(type|value)$/.test(code));
}

export function fit(sql: Sql, { kind, id }: Key, state: State | null, before?: State) {
  if (!state) return { state };
  return kindOf(kind).fit?.(sql, id, state, before) ?? { state };
}

/** For `IN (…)`. The names come from the code, and never from a user. */
export const sqlListOf = (names: string[]) => names.map((name) => `'${name}'`).join(", ");

/** Selects the `kind`, `uid`, `clock` and `seq` of the records that a database has, each time that the log names one. */
export function selectLoggedRecords(): string {
  const selects = [
    `SELECT entity AS kind, uid, clock, seq FROM changes WHERE NOT erased AND entity IN (${sqlListOf(KIND_NAMES)})`,
  ];
  for (const [name, { log }] of ENTITIES) {
    if (log?.parts) {
      selects.push(`SELECT '${name}', substr(uid, 1, instr(uid, '/') - 1), clock, seq
        FROM changes WHERE NOT erased AND entity IN (${sqlListOf(log.parts)})`);
    }
    if (log?.unlogged) selects.push(`SELECT '${name}', uid, clock, seq FROM (${log.unlogged.select})`);
  }
  return selects.join(" UNION ALL ");
}
