import { foldKey } from "../../../contract/attribute-keys.ts";
import { ApiError } from "../../../contract/errors.ts";
import type { Condition } from "../../../contract/search/condition.ts";
import { anyTerm, type Replacement, type RewriteTerm, spellValue } from "../../views/rewrite-search.ts";
import { changesKey, type FieldRename, renamedChoice } from "./rename.ts";

/** What a search for the old name still finds after a rename. It then asks for both names. */
export interface Leftovers {
  /** Notes without this field have values for its key. */
  hasValues: boolean;
  /** `#key` finds a tag too. */
  hasTag: boolean;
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
    `A saved search or a view uses this field, and a search cannot spell the name "${name}".`,
  );
}
