import { applyChanges, type Change, diffText, followRange, startOfLine } from "../../../contract/diff.ts";
import { noteName } from "../../../contract/ids.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { linkOf, ownAttributes } from "../../model/attributes/rows.ts";
import { type NoteRow, readBody } from "../../model/notes/rows.ts";
import { changeAttributes } from "../../model/write/attributes.ts";
import { lengthProblem } from "../../model/write/notes.ts";
import { rewriteNote } from "../../model/write/rewrite.ts";
import { findWikiLinks } from "./rewrite.ts";
import { notesLinkingAs, serverStateOf } from "./unsent.ts";

/** Makes the links by this name that the server has not seen lead to `target` by its id. They read as they did. */
export function pinUnsentLinks(transaction: Transaction, link: string, target: NoteRow): void {
  const { sql } = transaction;
  const name = noteName(target.uid);
  for (const source of notesLinkingAs(sql, target.authorId, link)) {
    const sent = serverStateOf(sql, source.uid);
    if (sent === "SAME") continue;
    const relations = ownAttributes(sql, source.id)
      .filter(({ type, value }) => type === "RELATION" && linkOf(value) === link)
      .filter(({ uid, value }) => !sent?.attributes.some((known) => known.uid === uid && known.value === value));
    changeAttributes(transaction, source, { put: relations.map((relation) => ({ ...relation, value: name })) });
    const content = pinNewLinks(readBody(sql, source.id).content, sent?.content ?? "", link, name);
    if (!lengthProblem(content)) rewriteNote(transaction, source.id, content);
  }
}

function pinNewLinks(content: string, sentContent: string, link: string, name: string): string {
  const unsent = diffText(content, sentContent);
  const changes: Change[] = [];
  for (const { start, raw, heading, text } of findWikiLinks(content, (key) => key === link)) {
    const end = start + raw.length;
    const wasSent = followRange(unsent, start + 2, end - 2);
    if (wasSent) continue;
    const isInTable = /^[\s>]*\|/.test(content.slice(startOfLine(content, start), start));
    const bar = isInTable ? "\\|" : "|";
    changes.push({ start, end, text: `[[${name}${heading && `#${heading}`}${bar}${text}]]` });
  }
  return applyChanges(content, changes);
}
