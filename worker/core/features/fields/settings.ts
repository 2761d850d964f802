import { fieldKeyOf, foldKey, withKey } from "../../../contract/attribute-keys.ts";
import type { NoteSet } from "../../../contract/search/condition.ts";
import { parseSearch } from "../../../contract/search/parse.ts";
import { fragment, type Sql, select } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { createInheritance } from "../../model/attributes/inheritance.ts";
import { type NewAttribute, ownAttributes } from "../../model/attributes/rows.ts";
import { readBody } from "../../model/notes/rows.ts";
import { lookUp } from "../../model/search/look-up.ts";
import { predicate } from "../../model/search/predicate.ts";
import type { FieldRename } from "./rename.ts";
import { isAny, notesWithKey } from "./scope.ts";

/** The labels by which a collection is sorted, grouped and dated name a field. */

const BOARD_DEFAULT = "status";

/** The labels to put, by the row id of their note. With `scope`, only for the collections that show notes of it. */
export function renamedSettings(
  transaction: Transaction,
  authorId: number,
  rename: FieldRename,
  scope: NoteSet | undefined,
): Map<number, NewAttribute[]> {
  const { sql } = transaction;
  const collections = select<{ id: number }>(
    sql,
    fragment`SELECT DISTINCT n.id FROM attributes a CROSS JOIN notes n ON n.id = a.note_id
      WHERE a.folded_key IN ('sortby', 'groupby', 'dateby', 'viewtype') AND n.author_id = ${authorId}`,
  );
  const settings = new Map<number, NewAttribute[]>();
  for (const { id } of collections) {
    const put: NewAttribute[] = ownAttributes(sql, id).flatMap((row) => {
      const value = renamedSetting(row.foldedKey, row.value, rename);
      return row.type === "LABEL" && value ? { ...row, value } : [];
    });
    if (foldKey(rename.from) === BOARD_DEFAULT && isBoardByDefault(sql, id)) {
      put.push({ uid: transaction.newId(), type: "LABEL", key: "groupBy", value: rename.to, inheritable: false });
    }
    if (put.length > 0 && (!scope || showsAnyOf(sql, authorId, id, scope, rename.from))) settings.set(id, put);
  }
  return settings;
}

function renamedSetting(foldedKey: string, value: string, { from, to }: FieldRename): string | undefined {
  if (foldedKey === "groupby" || foldedKey === "dateby") return foldKey(value) === foldKey(from) ? to : undefined;
  const [, sign, key = ""] = /^(-?#)(.+)$/.exec(value) ?? [];
  return foldedKey === "sortby" && sign && foldKey(key) === foldKey(from) ? sign + to : undefined;
}

/** With no `groupBy`, a board goes by the first choice that its note hands down, or else by the default. */
function isBoardByDefault(sql: Sql, noteId: number): boolean {
  const attributes = createInheritance(sql)(noteId);
  const isChoice = (row: NewAttribute) => row.inheritable && !!fieldKeyOf(row) && /^\s*choice\b/i.test(row.value);
  const isBoard = withKey(attributes, "viewType")[0]?.value === "board";
  return isBoard && withKey(attributes, "groupBy").length === 0 && !attributes.some(isChoice);
}

function showsAnyOf(sql: Sql, authorId: number, noteId: number, scope: NoteSet, key: string): boolean {
  const family = fragment`
    SELECT 1 FROM (SELECT ${noteId} AS id UNION ALL SELECT note_id FROM placements WHERE parent_id = ${noteId}) n
    WHERE ${scope.test}`;
  if (isAny(sql, family)) return true;
  const { type, content } = readBody(sql, noteId);
  if (type !== "SEARCH") return false;
  const isFound = predicate(lookUp(sql, { id: authorId }, parseSearch(content), "OWN"), "notes", 0);
  return isAny(sql, notesWithKey(authorId, key, fragment`${scope.test} AND ${isFound}`));
}
