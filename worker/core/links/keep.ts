import { ALIAS } from "../../contract/attribute-keys.ts";
import { MAX_VALUE_LENGTH } from "../../contract/limits.ts";
import { linkKey } from "../../contract/markdown/wiki-links.ts";
import { changeAttributes } from "../attributes/write.ts";
import type { Transaction } from "../store/store.ts";
import { isLinkedAs, type Linkable, resolveLink } from "./resolve.ts";

/** Runs a change to a note. If that takes away a name by which links lead here, the name stays on as an alias. */
export function withLinksKept(transaction: Transaction, note: Linkable, title: string, change: () => void): void {
  const { sql } = transaction;
  const name =
    title || sql.get<{ heading: string }>("SELECT heading FROM note_facts WHERE note_id = ?", [note.id])?.heading;
  const link = name && linkKey(name);
  const ledHere = link && resolveLink(sql, note.authorId, link) === note.id;
  change();
  if (!name || !link || !ledHere) return;
  const isLost = sql.get(
    `SELECT 1 WHERE NOT EXISTS (SELECT 1 FROM note_names WHERE note_id = ?1 AND link = ?2) AND ${isLinkedAs("?2")}`,
    [note.id, link],
  );
  if (!isLost) return;
  const value = name.slice(0, MAX_VALUE_LENGTH);
  changeAttributes(transaction, note, {
    put: [{ uid: transaction.newId(), type: "LABEL", key: ALIAS, value, inheritable: false }],
  });
}
