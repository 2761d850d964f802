import { REFERENCE } from "../../../contract/attribute-keys.ts";
import { idOf, noteName } from "../../../contract/ids.ts";
import type { RelationsInput } from "../../../contract/relations.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { ownAttributes } from "../attributes/rows.ts";
import { outgoing } from "../links/resolve.ts";
import type { NoteRow } from "../notes/rows.ts";
import { relationValue, setValues } from "./attributes.ts";

/**
 * Replaces the references that were set this way. Clients send back what they read, so a link that the
 * text or another relation makes is not stored again, where it would outlive its cause.
 */
export function setReferences(transaction: Transaction, note: NoteRow, relations: RelationsInput): void {
  const { sql } = transaction;
  const named = relations.flatMap(({ relatedMemo, related_memo, type }) =>
    type === "COMMENT" ? [] : relationValue(sql, note, noteName(idOf((relatedMemo ?? related_memo)?.name ?? ""))),
  );
  const own = ownAttributes(sql, note.id).filter(({ type }) => type === "RELATION");
  const references = own.filter(({ foldedKey }) => foldedKey === REFERENCE).map(({ value }) => value);
  const linked = new Set([note, ...outgoing(sql, { id: note.authorId }, note)].map(({ uid }) => noteName(uid)));
  const isNew = (name: string) => !linked.has(name);
  const values = named.filter((name) => references.includes(name) || isNew(name));
  // Those that name a title came from front matter, and a client has never seen them in that form.
  values.push(...references.filter((value) => value.startsWith("[[")));
  setValues(transaction, note, { type: "RELATION", key: REFERENCE, values });
}
