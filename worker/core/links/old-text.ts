import { noteName } from "../../contract/ids.ts";
import { asTarget, linkKey } from "../../contract/markdown/wiki-links.ts";
import { type NoteKey, type NoteRow, readBody } from "../notes/rows.ts";
import { readRevision } from "../revisions/read.ts";
import { type RevisionRow, SELECT_REVISIONS } from "../revisions/rows.ts";
import type { Sql } from "../store/sql.ts";
import { needAllNotes } from "../vault/clear.ts";
import { isProtected } from "../vault/rows.ts";
import { outgoing, resolveLink } from "./resolve.ts";
import { retarget } from "./rewrite.ts";

/** So many of the notes that a note links to are asked for their former titles. */
const MAX_TARGETS = 1000;
const WIKI_TARGET = /\[\[([^[\]\n|#]{1,1000})/g;

/**
 * A version of a note, with its links following the renames that came after `endTime`. A rename keeps a version of the renamed note
 * for good, which tells its former title.
 */
export function withLinksRenamed(sql: Sql, note: NoteRow, content: string, endTime: number): string {
  if (!content.includes("[[")) return content;
  needAllNotes(sql);
  const candidates = [...outgoing(sql, { id: note.authorId }, note, MAX_TARGETS), ...onceTitled(sql, note, content)];
  const renames = candidates
    .flatMap((target) => formerTitlesOf(sql, target, endTime))
    .sort((one, other) => one.endTime - other.endTime || one.id - other.id);
  const stillWritten = sql.all<{ link: string }>("SELECT link FROM note_links WHERE note_id = ?", [note.id]);
  const decided = new Set(stillWritten.map(({ link }) => link));
  const targets = new Map<string, string>();
  for (const { link, target } of renames) {
    if (decided.has(link)) continue;
    decided.add(link);
    if (resolveLink(sql, note.authorId, link) !== target.id) targets.set(link, nameFor(sql, note, target));
  }
  return retarget(content, targets);
}

/** The notes that had a title to which the text links in vain. It has to look at every revision, so it does so for those alone. */
function onceTitled(sql: Sql, { authorId }: NoteRow, content: string): NoteKey[] {
  const written = new Set(Array.from(content.matchAll(WIKI_TARGET), ([, target = ""]) => target.trim()));
  const dead = [...written].slice(0, MAX_TARGETS).filter((target) => !resolveLink(sql, authorId, linkKey(target)));
  if (dead.length === 0) return [];
  return sql.all<NoteKey>(
    `SELECT DISTINCT n.id, n.uid FROM revisions r CROSS JOIN notes n ON n.id = r.note_id
     WHERE r.title COLLATE NOCASE IN (SELECT value FROM json_each(?)) AND +n.author_id = ? AND n.state != 'DELETED'`,
    [JSON.stringify(dead), authorId],
  );
}

function formerTitlesOf(sql: Sql, target: NoteKey, since: number) {
  const rows = sql.all<RevisionRow>(
    `${SELECT_REVISIONS} WHERE r.note_id = ? AND r.end_time >= ? AND +r.review_time IS NULL`,
    [target.id, since],
  );
  return rows.flatMap(({ id, uid, endTime, title, envelopeStart }) => {
    const link = linkKey(envelopeStart ? (readRevision(sql, target, uid)?.title ?? "") : title);
    return link ? [{ id, endTime, link, target }] : [];
  });
}

/** A protected title must not be written into a note that is not. */
function nameFor(sql: Sql, source: NoteRow, target: NoteKey): string {
  const { title } = readBody(sql, target.id);
  const isSecret = isProtected(sql, target.id) && !source.isProtected;
  const leadsThere = resolveLink(sql, source.authorId, linkKey(title)) === target.id;
  return leadsThere && !isSecret ? asTarget(title) : noteName(target.uid);
}
