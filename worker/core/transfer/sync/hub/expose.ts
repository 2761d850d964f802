import type { Key, State } from "../../../kernel/entities/record.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { moveToEndOfLog } from "../../../model/replica/versions.ts";
import { kindOf } from "../kinds.ts";

/** Moves to the end of the log, unchanged, the records that a change has shown to other people or hidden from them. */
export function expose(transaction: Transaction, { kind, id }: Key, before?: State, after?: State): void {
  moveToEndOfLog(transaction.sql, kindOf(kind).exposes?.(transaction, id, before, after) ?? []);
}
