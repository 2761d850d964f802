import { ApiError } from "../../../../contract/errors.ts";
import { noteName } from "../../../../contract/ids.ts";
import type { Refusal } from "../../../../contract/sync.ts";
import type { Key } from "../../../kernel/entities/record.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { setHold, WITHDRAWN } from "../../../model/replica/pending.ts";
import { KINDS } from "../kinds.ts";
import { readState } from "../versions.ts";

const LISTED = 200;

type Row = Key & { number: number; reason: string; baseType: string | null };

const REFUSED = `SELECT id AS number, kind, uid AS id, reason, json_type(base, '$.state') AS baseType
  FROM pending WHERE hold = 'REFUSED'`;

function withdrawalOf(sql: Sql, row: Row): Refusal["withdrawal"] {
  const [{ detach, keepWords }, state] = [KINDS[row.kind], readState(sql, row)];
  if (state && detach?.applies(sql, state)) return "DETACH";
  // Going back to nothing would take a note's history, and so its words, with it.
  return row.baseType === "object" || !keepWords ? "REVERT" : undefined;
}

export const listRefusals = (sql: Sql): Refusal[] =>
  sql.all<Row>(`${REFUSED} ORDER BY number LIMIT ?`, [LISTED]).map((row) => {
    const state = readState(sql, row);
    const { label = "", note } = (state && KINDS[row.kind].describe?.(row.id, state)) ?? {};
    const memo = note && noteName(note);
    return {
      name: `sync/refusals/${row.number}`,
      kind: row.kind,
      label,
      memo,
      reason: row.reason,
      withdrawal: withdrawalOf(sql, row),
    };
  });

export function withdraw(transaction: Transaction, number: string): void {
  const { sql } = transaction;
  const row = sql.get<Row>(`${REFUSED} AND pending.id = ?`, [Number(number) || 0]);
  if (!row) throw new ApiError("notFound", "This refusal was not found. The change may have gone through since.");
  const [kind, before, withdrawal] = [KINDS[row.kind], readState(sql, row), withdrawalOf(sql, row)];
  if (!withdrawal)
    throw new ApiError("precondition", "The server has no version of this to go back to. Edit or delete it.");
  if (withdrawal === "DETACH" && before && kind.detach)
    kind.write(transaction, row.id, kind.detach.run(before), { before });
  else {
    kind.keepWords?.(transaction, row.id);
    setHold(sql, row, "REVERT", WITHDRAWN);
  }
}
