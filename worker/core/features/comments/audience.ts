import { narrower, type Visibility } from "../../../contract/notes.ts";
import type { Actor } from "../../kernel/actor.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import { deleteMeta, readMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Store, Transaction } from "../../kernel/store/store.ts";
import { hintsOf, NOTE_COLUMNS, type NoteRow } from "../../model/notes/rows.ts";
import { readLink } from "../../model/replica/link.ts";
import { hasPublicAccess } from "../../model/users/instance-settings.ts";
import type { SubmittedEdit } from "../../model/write/hooks.ts";

/** A comment is read by those who are both among its note's readers and in its audience. Only its author widens the audience. */

const canVisitorsRead = (platform: Platform) => hasPublicAccess(platform) || !!readLink(platform.sql)?.hasPublicAccess;

/** Those who can read the note at present. On one's own note, choosing Public has already agreed to visitors. */
export function audienceOfNewComment(platform: Platform, author: Actor, topic: NoteRow): Visibility {
  if (topic.authorId === author.id || canVisitorsRead(platform)) return topic.visibility;
  return "PROTECTED";
}

/** An author who sets the visibility of a note or a comment chooses an audience. A device pushes its comments' own. */
export function withChosenAudience(transaction: Transaction, { note, fields }: SubmittedEdit, write: () => void): void {
  const { isSync, actorId } = transaction.origin;
  if (fields.visibility && !isSync && actorId === note.authorId) chooseAudience(transaction, note, fields.visibility);
  write();
}

function chooseAudience(transaction: Transaction, note: NoteRow, chosen: Visibility): void {
  if (note.commentOn) {
    // Clients send back the visibility that they read, which is no choice.
    if (chosen !== shownVisibility(transaction.sql, note)) setAudience(transaction, note, chosen);
    return;
  }
  // The author's own comments go along, unless they were kept narrower than the note. An import labels other people's with `author`.
  const own = transaction.sql.all<NoteRow>(
    `SELECT ${NOTE_COLUMNS} FROM notes n WHERE comment_on = ? AND +author_id = ?
       AND NOT EXISTS (SELECT 1 FROM attributes WHERE note_id = n.id AND +folded_key = 'author')`,
    [note.uid, note.authorId],
  );
  for (const comment of own) {
    const hasFollowed = narrower(comment.audience, note.visibility) === note.visibility;
    const isWider = narrower(comment.audience, chosen) !== chosen;
    if (hasFollowed && isWider) setAudience(transaction, comment, chosen, true);
  }
}

function shownVisibility(sql: Sql, { commentOn, audience }: NoteRow): Visibility {
  const topic = sql.get<Pick<NoteRow, "visibility">>("SELECT visibility FROM notes WHERE uid = ?", [commentOn]);
  return narrower(audience, topic?.visibility ?? "PRIVATE");
}

function setAudience({ sql, record }: Transaction, comment: NoteRow, audience: Visibility, isQuiet = false): void {
  if (audience === comment.audience) return;
  const wasShared = comment.state === "NORMAL" && shownVisibility(sql, comment) !== "PRIVATE";
  const clock = record("note", comment.uid, { ...hintsOf(comment), wasShared, isQuiet });
  sql.run("UPDATE notes SET audience = ?, clock = ? WHERE id = ?", [audience, clock, comment.id]);
}

/** The migration that gave comments an audience could not see the server's options, and took public access to be on. */
export function checkMigratedAudiences(platform: Platform, store: Store): void {
  const { sql } = platform;
  if (!readMeta(sql, "audiencesUnchecked")) return;
  store.write((transaction) => {
    deleteMeta(sql, "audiencesUnchecked");
    if (hasPublicAccess(platform)) return;
    const others = sql.all<NoteRow>(
      `SELECT ${NOTE_COLUMNS} FROM notes n CROSS JOIN notes topic ON topic.uid = n.comment_on
       WHERE n.comment_on IS NOT NULL AND n.audience = 'PUBLIC' AND n.author_id != topic.author_id`,
    );
    for (const comment of others) setAudience(transaction, comment, "PROTECTED", true);
  });
}
