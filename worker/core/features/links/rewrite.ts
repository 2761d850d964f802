import { isReadOnly } from "../../../contract/attribute-keys.ts";
import { applyChanges } from "../../../contract/diff.ts";
import { noteName } from "../../../contract/ids.ts";
import { locate } from "../../../contract/markdown/locate.ts";
import { asTarget, linkKey, readWikiLink } from "../../../contract/markdown/wiki-links.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { linkOf, ownAttributes } from "../../model/attributes/rows.ts";
import { hasLockedNotes, isProtected, loadAllContent } from "../../model/content/access.ts";
import { incoming } from "../../model/links/resolve.ts";
import { type NoteRow, noteById, readBody } from "../../model/notes/rows.ts";
import { lengthProblem } from "../../model/notes/sizes.ts";
import { attributesOf } from "../../model/present/attributes.ts";
import { changeAttributes } from "../../model/write/attributes.ts";
import type { SubmittedEdit } from "../../model/write/hooks.ts";
import { updateNote } from "../../model/write/notes.ts";
import { retargetSearches } from "../views/retarget.ts";
import { holdersOf } from "./claims.ts";

/** A rename is answered at once. The links beyond this, which stay as written, are served by an alias. */
const AT_MOST = { notes: 200, characters: 1_000_000 };
const WIKI_TARGET = /\[\[([^[\]\n|#]{1,1000})/g;

/** A device rewrites the links itself, and pushes them with the new title. */
export function withLinksRenamed(transaction: Transaction, edit: SubmittedEdit, write: () => void): void {
  const { note, oldText, fields } = edit;
  if (fields.title && !transaction.origin.isSync) rewriteLinks(transaction, note, oldText.title, fields.title);
  write();
}

/** Before a note is renamed: makes the wiki links to it say its new title, if that will lead to it. */
function rewriteLinks(transaction: Transaction, note: NoteRow, oldTitle: string, title: string): void {
  const { sql } = transaction;
  const link = linkKey(oldTitle);
  const newLink = linkKey(title);
  if (!newLink || newLink === link) return;
  loadAllContent(sql);
  // A note in the trash counts, since it gets its name back when it is restored.
  const [owner] = holdersOf(sql, note.authorId, link);
  if (owner?.id !== note.id) return;
  // A locked note may have the old title or the new one. The old one stays as an alias.
  if (hasLockedNotes(sql, note.authorId)) return;
  const isFree = holdersOf(sql, note.authorId, newLink).every(({ id }) => id === note.id);
  if (isFree) retargetSearches(transaction, note, link, title);
  const sources = incoming(sql, { id: note.authorId }, note, AT_MOST.notes, { links: [link] });
  let characters = 0;
  for (const { id } of sources) {
    const source = noteById(sql, id);
    const body = readBody(sql, id);
    characters += body.content.length;
    if (characters > AT_MOST.characters) return;
    const byTitle = ownAttributes(sql, id).filter(({ type, value }) => type === "RELATION" && linkOf(value) === link);
    changeAttributes(transaction, source, { put: byTitle.map((row) => ({ ...row, value: noteName(note.uid) })) });
    // A protected title must not be written into a note that is not.
    if (isProtected(sql, note.id) && !source.isProtected) continue;
    if (!isFree || isReadOnly({ attributes: attributesOf(sql, source) })) continue;
    const content = retarget(body.content, new Map([[link, asTarget(title)]]));
    if (!lengthProblem(content)) updateNote(transaction, source, { content, updateTime: source.updateTime });
  }
}

/** By their keys, the targets of all that looks like a wiki link. It does not parse the text, so code counts too. */
export function writtenTargets(content: string): Map<string, string> {
  const targets = Array.from(content.matchAll(WIKI_TARGET), ([, target = ""]) => target.replace(/\\$/, "").trim());
  return new Map(targets.map((target) => [linkKey(target), target]));
}

/** The wiki links whose keys pass a test, in order. `start` is where the `[[` stands. */
export function findWikiLinks(content: string, isWanted: (link: string) => boolean) {
  const linkAt = (at: number) => readWikiLink(content.slice(at - 2, at + 3000));
  const places = Array.from(content.matchAll(/\[\[(?!\[)/g), ({ index }) => index + 2).filter((at) =>
    isWanted(linkKey(linkAt(at)?.target ?? "")),
  );
  const found = locate(content, places, (token) => (token.type === "wikiLink" ? token.raw : undefined));
  return found.flatMap(({ at }) => {
    const token = linkAt(at);
    return token ? { ...token, start: at - 2 } : [];
  });
}

/** Writes other targets into the wiki links whose keys the map has. */
export function retarget(content: string, targets: Map<string, string>): string {
  if (targets.size === 0) return content;
  const changes = findWikiLinks(content, (link) => targets.has(link)).map(({ start, target }) => ({
    start: start + 2,
    end: content.indexOf(target, start + 2) + target.length,
    text: targets.get(linkKey(target)) ?? target,
  }));
  return applyChanges(content, changes);
}
