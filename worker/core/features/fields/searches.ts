import { foldKey } from "../../../contract/attribute-keys.ts";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { Condition, NoteSet } from "../../../contract/search/condition.ts";
import { fragment, type Sql } from "../../kernel/sql/sql.ts";
import { hasLockedNotes, storedOf } from "../../model/content/access.ts";
import { taggedAlike } from "../../model/derived/tagged.ts";
import { idList } from "../../model/notes/job-notes.ts";
import { anyTerm, type Replacement, type RewriteTerm, spellValue } from "../views/rewrite-search.ts";
import { changesKey, type FieldRename, renamedChoice } from "./rename.ts";
import { isAny, type Lender, notesWithKey } from "./scope.ts";

/** What a search for the old name still finds after a rename. It then asks for both names. */
export interface Leftovers {
  /** Notes without this field have values for its key. */
  hasValues: boolean;
  /** `#key` finds a tag too. */
  hasTag: boolean;
}

export function leftoversOf(
  sql: Sql,
  authorId: number,
  { from }: FieldRename,
  scope: NoteSet,
  lenders: Lender[],
): Leftovers {
  const moving = idList(lenders.filter(({ isShared }) => !isShared).map(({ noteId }) => noteId));
  const outside = notesWithKey(authorId, from, fragment`NOT ${scope.test} AND n.id NOT IN (${moving})`);
  return {
    // Searches are stored unencrypted, so they must not depend on what protected notes hold.
    hasValues: isAny(sql, outside) || hasLockedNotes(storedOf(sql), authorId),
    hasTag: isAny(sql, fragment`SELECT 1 FROM ${taggedAlike(authorId, foldKey(from))}`),
  };
}

const TERM_PARTS = /^([#~])([^=!<>]+)(!=|[=<>]=?)?(.*)$/s;

export function renameTerm(rename: FieldRename, leftovers: Leftovers): RewriteTerm {
  return (term, condition): Replacement | undefined => {
    if (keyOf(condition) !== foldKey(rename.from)) return undefined;
    const [, sign, key = "", operator = "", value] = TERM_PARTS.exec(term) ?? [];
    const test = condition.kind === "attribute" && condition.type === "LABEL" ? condition.test : undefined;
    const choice = test && (operator === "=" || operator === "!=") ? renamedChoice(rename, test.value) : undefined;
    const newKey = changesKey(rename) ? spelled(rename.to, spellKey) : key;
    const renamed = `${sign}${newKey}${operator}${choice === undefined ? value : spelled(choice, spellValue)}`;
    if (renamed === term) return undefined;
    if (!leftovers.hasValues && !(leftovers.hasTag && condition.kind === "tag")) return anyTerm(renamed);
    return { terms: [term, renamed], match: operator === "!=" && !changesKey(rename) ? "all" : "any" };
  };
}

/** An undo goes ahead, even if a search cannot spell the old name. */
export function renameTermIfSpelled(rename: FieldRename, leftovers: Leftovers): RewriteTerm {
  const canSpell = spellKey(rename.to) !== undefined && rename.choices.every(({ to }) => spellValue(to) !== undefined);
  return canSpell ? renameTerm(rename, leftovers) : () => undefined;
}

function keyOf(condition: Condition): string | undefined {
  if (condition.kind === "tag") return condition.folded;
  return condition.kind === "attribute" ? foldKey(condition.key) : undefined;
}

const spellKey = (key: string) => (/[=!<>"“„]/.test(key) ? undefined : key.replace(/\s+/g, "-"));

function spelled(name: string, spell: (name: string) => string | undefined): string {
  const text = spell(name);
  if (text !== undefined) return text;
  throw new ApiError(
    "invalid",
    message(
      "field.name-not-searchable",
      'A saved search or a view uses this field, and a search cannot spell the name "{name}".',
      { name },
    ),
  );
}
