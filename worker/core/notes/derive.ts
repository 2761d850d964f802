import { FACTS, type Fact } from "../../contract/search/condition.ts";
import { fold } from "../../contract/search/fold.ts";
import { attachmentsOf } from "../attachments/rows.ts";
import { ownAttributes } from "../attributes/rows.ts";
import { deriveLinks } from "../links/derive.ts";
import { indexTokens } from "../search/grams.ts";
import { indexNote } from "../search/index-merges.ts";
import type { Transaction } from "../store/store.ts";
import { type ParsedText, parseText } from "./parse-text.ts";
import type { NoteBody } from "./rows.ts";

/** Raise this when the dialect, folding or grams change: every note is then derived again. */
export const DERIVED_VERSION = 4;

export const FACT_COLUMNS: Record<Fact, string> = {
  link: "has_link",
  code: "has_code",
  task: "has_task_list",
  todo: "has_incomplete_tasks",
  image: "has_image",
  file: "has_file",
  location: "has_location",
};

const WRITE_FACTS = `
  INSERT OR REPLACE INTO note_facts (note_id, tags, folded_tags, heading, snippet, folded_text,
    ${FACTS.map((fact) => FACT_COLUMNS[fact])})
  VALUES (?, ?, ?, ?, ?, ?, ${FACTS.map(() => "?")})`;

/** What the caller may know already, which saves work. */
export interface Known {
  /** The note is new, and has no attachments or attributes. */
  isBlank?: boolean;
  parsed?: ParsedText;
}

/** Writes a note's facts, links and entry in the search index, and gives its tags. */
export function deriveNote(transaction: Transaction, noteId: number, body: NoteBody, known: Known = {}): string[] {
  const { sql } = transaction;
  const { title, location, frontMatter } = body;
  const { isBlank = false, parsed = parseText(body) } = known;
  const { analysis } = parsed;
  const { tags, property, hasImage, snippet } = analysis;
  const attachments = isBlank ? [] : attachmentsOf(sql, noteId);
  const attributes = isBlank ? [] : ownAttributes(sql, noteId);
  const facts: Record<Fact, boolean> = {
    link: property.hasLink,
    code: property.hasCode || body.type === "CODE",
    task: property.hasTaskList,
    todo: property.hasIncompleteTasks,
    image: hasImage || attachments.some(({ type }) => type.startsWith("image/")),
    file: attachments.length > 0,
    location: location !== null,
  };
  const place: string = location ? JSON.parse(location).placeholder : "";
  const foldAll = (texts: string[]) => texts.filter(Boolean).map(fold);
  const before = foldAll([title]);
  const after = foldAll([
    place,
    frontMatter,
    ...attributes.map(({ type, value }) => (type === "LABEL" || value.startsWith("[[") ? value : "")),
    ...attachments.map(({ filename }) => filename),
  ]);
  // Folding leaves no line breaks, so no phrase can match across two of these parts.
  const foldedText = [...before, ...parsed.folded, ...after].join("\n");
  const foldedTags = tags.map(fold);
  sql.run(WRITE_FACTS, [
    ...[noteId, JSON.stringify(tags), `\n${foldedTags.join("\n")}\n`, property.title, snippet, foldedText],
    ...FACTS.map((fact) => Number(facts[fact])),
  ]);
  const trueFacts = FACTS.filter((fact) => facts[fact]);
  const tokens = `${indexTokens([...before, ...after].join(" "), foldedTags, trueFacts)} ${parsed.tokens}`;
  indexNote(transaction, noteId, tokens);
  if (!isBlank) sql.run("DELETE FROM note_embeds WHERE note_id = ?", [noteId]);
  for (const uid of parsed.embeds) sql.run("INSERT INTO note_embeds VALUES (?, ?)", [noteId, uid]);
  deriveLinks(sql, noteId, { body, analysis, attributes }, isBlank);
  return tags;
}
