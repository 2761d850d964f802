import { foldKey } from "../../../../contract/attribute-keys.ts";
import { MAX_ATTRIBUTES } from "../../../../contract/limits.ts";
import { linkOf, type NewAttribute, ownAttributes } from "../../../model/attributes/rows.ts";
import { resolveLink } from "../../../model/links/resolve.ts";
import type { NoteRow } from "../../../model/notes/rows.ts";
import { changeAttributes } from "../../../model/write/attributes.ts";
import { attributeId } from "../formats/attributes.ts";
import type { ImportedNote } from "../items.ts";
import type { Ledger } from "./ledger.ts";

/**
 * For a note that is here already: adds the attributes that it lacks, and drops those that have left its file.
 * One that was changed here stays. Says whether anything changed.
 */
export function mergeAttributes(ledger: Ledger, note: ImportedNote, here: NoteRow): boolean {
  const { transaction, digest, remember } = ledger;
  const { sql } = transaction;
  const hasValueIds = note.hasDerivedId || note.isForeign;
  if (hasValueIds && (note.updateTime ?? here.updateTime) < here.updateTime) return false;
  const own = ownAttributes(sql, here.id);
  const meaning = ({ type, key, value }: NewAttribute) =>
    `${type} ${foldKey(key)} ${(type === "RELATION" && resolveLink(sql, here.authorId, linkOf(value))) || value}`;
  const known = new Set(own.map(meaning));
  const inFile = new Set(note.attributes.map(meaning));
  const cameFromFile = (row: NewAttribute) =>
    hasValueIds
      ? row.uid === attributeId(digest, row)
      : note.droppedAttributes?.some(({ uid, value }) => uid === row.uid && value === row.value);
  const drop = own.filter((row) => cameFromFile(row) && !inFile.has(meaning(row)));
  const put = note.attributes
    .filter((attribute) => !known.has(meaning(attribute)) && !own.some(({ uid }) => uid === attribute.uid))
    .slice(0, MAX_ATTRIBUTES - own.length + drop.length);
  changeAttributes(transaction, here, { put, drop });
  for (const row of drop) remember("attribute", `${here.uid}/${row.uid}`, row);
  for (const { uid } of put) remember("attribute", `${here.uid}/${uid}`);
  return put.length + drop.length > 0;
}
