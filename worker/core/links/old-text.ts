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

/**
 * A version of a note, with the renames carried over that rewrote its links after `endTime`. Such a rename keeps a version of the
 * renamed note for good, which tells its former title.
 */
export function withLinksRenamed(sql: Sql, note: NoteRow, content: string, endTime: number): string {
  if (!content.includes("[[")) return content;
  needAllNotes(sql);
  const renames = outgoing(sql, { id: note.authorId }, note, MAX_TARGETS)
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
