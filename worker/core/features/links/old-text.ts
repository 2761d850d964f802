import { noteName } from "../../../contract/ids.ts";
import { asTarget, linkKey } from "../../../contract/markdown/wiki-links.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { isProtected, loadAllContent } from "../../model/content/access.ts";
import { outgoing, resolveLink } from "../../model/links/resolve.ts";
import { type NoteKey, type NoteRow, noteById, readBody } from "../../model/notes/rows.ts";
import { titleOfRevision } from "../../model/revisions/read.ts";
import { type RevisionRow, SELECT_REVISIONS } from "../../model/revisions/rows.ts";
import { holdersOf } from "./claims.ts";
import { retarget, writtenTargets } from "./rewrite.ts";

/** So many of the notes that a note links to are asked for their former titles. */
const MAX_TARGETS = 1000;

interface FormerTitle {
  /** The row id of the revision that has it. */
  id: number;
  endTime: number;
  link: string;
  target: NoteKey;
}

type TitlesOf = (note: NoteKey) => FormerTitle[];

/**
 * A version of a note, with its links following the renames that came after `endTime`. A rename keeps a version of the renamed note
 * for good, which tells its former title.
 */
export function withLinksRenamed(sql: Sql, note: NoteRow, content: string, endTime: number): string {
  if (!content.includes("[[")) return content;
  loadAllContent(sql);
  const titlesOf = rememberedTitles(sql, endTime);
  const candidates = [
    ...outgoing(sql, { id: note.authorId }, note, MAX_TARGETS),
    ...onceTitled(sql, note, content, endTime, titlesOf),
  ];
  const renames = candidates
    .flatMap((target) => titlesOf(target))
    .map((rename) => ({ ...rename, startTime: titledSince(sql, rename.target, rename.id) }))
    // Of two namesakes, links stay with the one that had the name first.
    .sort((one, other) => one.startTime - other.startTime || one.endTime - other.endTime || one.id - other.id);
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

/**
 * The notes that had a title by which the text's links lead nowhere, or to a newcomer. It has to look at every revision, so it does so
 * for those links alone.
 */
function onceTitled(sql: Sql, { authorId }: NoteRow, content: string, since: number, titlesOf: TitlesOf): NoteKey[] {
  const written = writtenTargets(content).keys();
  const astray = new Set(
    [...written].slice(0, MAX_TARGETS).filter((link) => isAstray(sql, authorId, link, since, titlesOf)),
  );
  if (astray.size === 0) return [];
  const titled = sql.all<NoteKey & { title: string }>(
    `SELECT DISTINCT n.id, n.uid, r.title FROM revisions r CROSS JOIN notes n ON n.id = r.note_id
     WHERE r.end_time >= ? AND +r.review_time IS NULL AND (r.title != '' OR n.is_protected)
       AND +n.author_id = ?`,
    [since, authorId],
  );
  // A protected note's former titles are not in the rows.
  return titled.filter(({ title, ...note }) =>
    title ? astray.has(linkKey(title)) : titlesOf(note).some(({ link }) => astray.has(link)),
  );
}

/** Whether a name leads to no note, or to one that was made or renamed since. */
function isAstray(sql: Sql, authorId: number, link: string, since: number, titlesOf: TitlesOf): boolean {
  const id = resolveLink(sql, authorId, link);
  if (!id) return true;
  const holder = noteById(sql, id);
  return holder.createTime > since || titlesOf(holder).some((former) => former.link !== link);
}

/** Reads each note's former titles once, since a protected note's have to be decrypted. */
function rememberedTitles(sql: Sql, since: number): TitlesOf {
  const known = new Map<number, FormerTitle[]>();
  return (note) => {
    const titles = known.get(note.id) ?? formerTitlesOf(sql, note, since);
    known.set(note.id, titles);
    return titles;
  };
}

export function formerTitlesOf(sql: Sql, target: NoteKey, since = 0): FormerTitle[] {
  const rows = sql.all<RevisionRow>(
    `${SELECT_REVISIONS} WHERE r.note_id = ? AND r.end_time >= ? AND +r.review_time IS NULL`,
    [target.id, since],
  );
  return rows.flatMap((row) => {
    const link = linkKey(titleOfRevision(sql, row));
    return link ? [{ id: row.id, endTime: row.endTime, link, target }] : [];
  });
}

/** When a note got the title that it has in this revision. */
function titledSince(sql: Sql, note: NoteKey, revisionId: number): number {
  const rename = sql.get<{ endTime: number }>(
    `SELECT end_time AS endTime FROM revisions WHERE note_id = ?1 AND id < ?2
       AND title != (SELECT title FROM revisions WHERE id = ?2) ORDER BY id DESC LIMIT 1`,
    [note.id, revisionId],
  );
  return rename?.endTime ?? noteById(sql, note.id).createTime;
}

/** A protected title must not be written into a note that is not. */
function nameFor(sql: Sql, source: NoteRow, target: NoteKey): string {
  const { title } = readBody(sql, target.id);
  const isSecret = isProtected(sql, target.id) && !source.isProtected;
  const link = linkKey(title);
  // A note in the trash gets its name back when it is restored.
  const [firstHolder] = holdersOf(sql, source.authorId, link);
  const leadsThere = firstHolder?.id === target.id || resolveLink(sql, source.authorId, link) === target.id;
  return leadsThere && !isSecret ? asTarget(title) : noteName(target.uid);
}
