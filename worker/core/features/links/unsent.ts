import type { Sql } from "../../kernel/sql/sql.ts";
import type { NoteState } from "../../model/write/sync-state.ts";
import type { ViewRow } from "../views/views.ts";
import { EMPTY_OUTLINE, type Outline, outlineOf, outlineOfNote } from "./outline.ts";
import { referencesInFilter } from "./references.ts";

/** On a linked device: which links the server knew of before this device's latest changes. */

export const hasUnsentChanges = (sql: Sql) => !!sql.get("SELECT 1 FROM pending");

/** A record as the server has it, if it does. `SAME` if it has not changed here since. */
function sentState<State>(sql: Sql, kind: "note" | "view", uid: string): State | "SAME" | undefined {
  const row = sql.get<{ state: string | null }>(
    "SELECT base ->> '$.state' AS state FROM pending WHERE kind = ? AND uid = ?",
    [kind, uid],
  );
  if (!row) return "SAME";
  return row.state ? JSON.parse(row.state) : undefined;
}

export const serverStateOf = (sql: Sql, uid: string) => sentState<NoteState>(sql, "note", uid);

/** Nothing if it has not changed here. */
export function outlineOnServer(sql: Sql, kind: "note" | "view", uid: string): Outline | undefined {
  const state = sentState<NoteState | ViewRow>(sql, kind, uid);
  if (state === "SAME") return undefined;
  if (!state) return EMPTY_OUTLINE;
  return "filter" in state ? outlineOf(referencesInFilter(state.filter)) : outlineOfNote(state);
}
