import type { Notification } from "../../../contract/notifications.ts";
import type { Actor } from "../../kernel/actor.ts";
import { type Fragment, fragment, one, type Sql, select } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { TypedText } from "../../kernel/text/parse-text.ts";
import { canRead, SOMEONE_ELSE } from "../../model/access/readable.ts";
import { mentionsOf } from "../../model/derived/stored-parses.ts";
import { type NoteRow, noteById, readBody } from "../../model/notes/rows.ts";
import { userById } from "../../model/users/users.ts";
import type { SubmittedEdit } from "../../model/write/hooks.ts";

const mayBeShared = (note: NoteRow) => note.state !== "DELETED" && (note.visibility !== "PRIVATE" || !!note.commentOn);

export function notifyOfNewNote(transaction: Transaction, note: NoteRow): void {
  const { actorId } = transaction.origin;
  if (actorId !== undefined && mayBeShared(note)) notifyAbout(transaction, { id: actorId }, note);
}

/** Tells those whom the edit names anew, or lets read the note. It has to wrap the handler that widens a comment's audience. */
export function withNotifications(transaction: Transaction, { note, oldText }: SubmittedEdit, write: () => void): void {
  const { sql, origin } = transaction;
  const namedBefore = mayBeShared(note) ? namedReaders(sql, note.id, oldText) : [];
  write();
  // A note that comes out of the trash has told its readers already.
  if (origin.actorId === undefined || note.state === "DELETED") return;
  const edited = noteById(sql, note.id);
  if (mayBeShared(edited)) notifyAbout(transaction, { id: origin.actorId }, edited, namedBefore);
}

/** The ids of the users whom a note names, and who can read it. */
function namedReaders(sql: Sql, noteId: number, text?: TypedText): number[] {
  if (!canRead(sql, SOMEONE_ELSE, noteId)) return [];
  const usernames = mentionsOf(sql, noteId, text ?? readBody(sql, noteId));
  if (usernames.length === 0) return [];
  return sql
    .all<{ id: number }>(
      "SELECT id FROM users WHERE username COLLATE NOCASE IN (SELECT value FROM json_each(?)) AND state = 'NORMAL'",
      [JSON.stringify(usernames)],
    )
    .map(({ id }) => id);
}

/** After a note is written. For an edit, `namedBefore` is what `namedReaders` gave before it. */
function notifyAbout(transaction: Transaction, sender: Pick<Actor, "id">, note: NoteRow, namedBefore?: number[]): void {
  const { sql, now } = transaction;

  function notify(userId: number, type: Notification["type"]): void {
    const user = userById(sql, userId);
    // A member of the server is told by the server, once the note has reached it.
    if (userId === sender.id || user.is_remote) return;
    transaction.watch("notification", `${note.uid}/${user.uid}`);
    // A comment notifies each person once. A note that names someone anew takes the place of its last notification.
    const added = sql.get<{ id: number }>(
      `INSERT OR ${note.commentOn ? "IGNORE" : "REPLACE"} INTO notifications (user_id, sender_id, note_id, type, status, create_time)
       VALUES (?, ?, ?, ?, 'UNREAD', ?) RETURNING id`,
      [userId, sender.id, note.id, type, now],
    );
    if (added) recordInbox(transaction, userId);
  }

  if (note.commentOn && !namedBefore) {
    notify(
      one<{ id: number }>(sql, "SELECT author_id AS id FROM notes WHERE uid = ?", [note.commentOn]).id,
      "MEMO_COMMENT",
    );
  }
  for (const userId of namedReaders(sql, note.id)) if (!namedBefore?.includes(userId)) notify(userId, "MEMO_MENTION");
}

/** An inbox is one entity in the change log. */
export function recordInbox({ sql, record }: Transaction, userId: number): void {
  record("inbox", one<{ uid: string }>(sql, "SELECT uid FROM users WHERE id = ?", [userId]).uid);
}

/** Before the notifications `i` that pass a test change. */
export function watchNotifications({ sql, watch }: Transaction, test: Fragment, cause?: string): void {
  const ids = fragment`SELECT n.uid || '/' || u.uid AS id
    FROM notifications i CROSS JOIN notes n ON n.id = i.note_id CROSS JOIN users u ON u.id = i.user_id WHERE ${test}`;
  for (const { id } of select<{ id: string }>(sql, ids)) watch("notification", id, cause);
}
