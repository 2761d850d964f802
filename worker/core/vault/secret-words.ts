import { ApiError } from "../../contract/errors.ts";
import { type Condition, leaves, type Operand } from "../../contract/search/condition.ts";
import { fold } from "../../contract/search/fold.ts";
import { findNotes } from "../search/find.ts";
import { parseOrder } from "../search/order.ts";
import { fragment, type Sql } from "../store/sql.ts";
import { clearOf, needAllNotes, storedOf } from "./clear.ts";

/** Views and tag styles are stored in the clear. While the vault is unlocked, they are checked for words that only protected notes have. */

const WORD = /[\p{L}\p{M}\p{N}]+/gu;
/** Such a word of a name is part of some protected text by chance. */
const SHORT_WORD = /^\p{ASCII}{1,3}$/u;
const TEXT_FIELDS = ["content", "title", "tag"];

const wordsIn = (text: string): string[] => fold(text).match(WORD) ?? [];

/** Folded: what a name could give away. */
export const textsOfName = (name: string) => wordsIn(name).filter((word) => !SHORT_WORD.test(word));

/** Folded: each term that a search asks for, whole and word by word. */
export const textsOfSearch = (search: Condition): string[] =>
  leaves(search)
    .flatMap(termsOf)
    .flatMap((term) => [fold(term), ...textsOfName(term)]);

function termsOf(condition: Condition): string[] {
  switch (condition.kind) {
    case "text":
    case "tag":
      return [condition.folded];
    case "attribute":
      return [condition.key, condition.test?.value ?? ""];
    case "below":
      return [condition.target];
    case "textTest":
      return [condition.text];
    case "tags":
      return leaves(condition.test).flatMap(termsOf);
    case "compare":
      return [...comparedText(condition.left, condition.right), ...comparedText(condition.right, condition.left)];
    default:
      return [];
  }
}

function comparedText(field: Operand, value: Operand): string[] {
  const isText = field.kind === "field" && TEXT_FIELDS.includes(field.field);
  return isText && value.kind === "value" ? [String(value.value)] : [];
}

/** Whether a protected note has one of these folded texts, and no other note of the author has. Locked, it cannot tell. */
export function hasSecretText(sql: Sql, authorId: number, texts: string[]): boolean {
  if (!clearOf(sql) || texts.length === 0) return false;
  needAllNotes(sql);
  const stored = storedOf(sql);
  return [...new Set(texts)].some((text) => text && isInProtected(stored, text) && !isInPlain(stored, authorId, text));
}

const isInProtected = (sql: Sql, text: string) =>
  !!sql.get(
    `SELECT 1 FROM open_notes WHERE instr(folded_text, ?1) OR instr(folded_tags, ?1)
     UNION ALL SELECT 1 FROM open_attributes WHERE instr(folded_key, ?1) LIMIT 1`,
    [text],
  );

function isInPlain(sql: Sql, authorId: number, text: string): boolean {
  const found = findNotes(sql, {
    scope: fragment`n.state IN ('NORMAL', 'ARCHIVED', 'DELETED') AND n.author_id = ${authorId}`,
    condition: { kind: "text", folded: text },
    order: parseOrder(),
    limit: 1,
    startedAt: 0,
  });
  const asKey =
    "SELECT 1 FROM attributes a CROSS JOIN notes n ON n.id = a.note_id WHERE a.folded_key = ? AND n.author_id = ?";
  return found.length > 0 || !!sql.get(asKey, [text, authorId]);
}

/** For the tags whose styles are to be stored. @throws ApiError */
export function requireNoSecretTag(sql: Sql, authorId: number, isStyled: (tag: string) => boolean): void {
  if (!clearOf(sql)) return;
  needAllNotes(sql);
  const secret = storedOf(sql).all<{ tag: string }>(
    `SELECT DISTINCT tag.value AS tag FROM open_notes o, json_each(o.tags) tag
     WHERE NOT EXISTS (SELECT 1 FROM tag_counts c WHERE c.author_id = ? AND c.tag = tag.value)`,
    [authorId],
  );
  if (!secret.some(({ tag }) => isStyled(tag))) return;
  throw new ApiError(
    "precondition",
    "Only protected notes have this tag. A colour or a pin would store its name unencrypted.",
    "PROTECTED_WORDS",
  );
}
