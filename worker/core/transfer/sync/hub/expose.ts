import type { Key, State } from "../../../kernel/entities/record.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import { moveToEndOfLog } from "../../../model/replica/versions.ts";
import { KINDS } from "../kinds.ts";

/** Moves to the end of the log, unchanged, the records that a change has shown to other people or hidden from them. */
export function expose(sql: Sql, { kind, id }: Key, before?: State, after?: State): void {
  moveToEndOfLog(sql, KINDS[kind].exposes?.(sql, id, before, after) ?? []);
}
