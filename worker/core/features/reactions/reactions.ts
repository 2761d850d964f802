import { ApiError } from "../../../contract/errors.ts";
import { noteName, userName } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import type { Reaction } from "../../../contract/reactions.ts";
import { formatTime } from "../../../contract/wire.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";

interface ReactionRow {
  id: number;
  noteUid: string;
  commentOn: string | null;
  userId: number;
  userUid: string;
  username: string;
  type: string;
  createTime: number;
}

const MAX_PER_USER = 20;

const REACTIONS = `
  SELECT r.id, n.uid AS noteUid, n.comment_on AS commentOn, u.id AS userId, u.uid AS userUid, u.username, r.type, r.create_time AS createTime
  FROM reactions r CROSS JOIN notes n ON n.id = r.note_id CROSS JOIN users u ON u.id = r.user_id`;

export const reactionsTo = (sql: Sql, noteId: number) =>
  sql.all<ReactionRow>(`${REACTIONS} WHERE r.note_id = ? ORDER BY r.id`, [noteId]);

/** Those of an archived member are hidden, as their comments are. */
export const shownReactionsTo = (sql: Sql, noteId: number) =>
  sql.all<ReactionRow>(`${REACTIONS} WHERE r.note_id = ? AND +u.state = 'NORMAL' ORDER BY r.id`, [noteId]);

export const reactionsBy = (sql: Sql, userId: number) =>
  sql.all<ReactionRow>(`${REACTIONS} WHERE r.user_id = ? ORDER BY r.id`, [userId]);

/** By the wire ids of its note and its user. */
export const findReaction = (sql: Sql, { note, user, type }: Record<"note" | "user" | "type", string>) =>
  sql.get<ReactionRow>(
    `${REACTIONS} WHERE r.note_id = (SELECT id FROM notes WHERE uid = ?) AND r.user_id = (SELECT id FROM users WHERE uid = ?) AND r.type = ?`,
    [note, user, type],
  );

/** In the change log: the same wherever that user gives that reaction. */
export const reactionId = ({ noteUid, userUid, type }: Pick<ReactionRow, "noteUid" | "userUid" | "type">) =>
  `${noteUid}/${userUid}/${type}`;

export function reactionIdParts(id: string) {
  const [note = "", user = "", ...type] = id.split("/");
  return { note, user, type: type.join("/") };
}

/** Gives nothing if the user has reacted so already. */
export function addReaction(
  { sql, now, record }: Transaction,
  { noteId, userId, type, createTime = now }: { noteId: number; userId: number; type: string; createTime?: number },
): ReactionRow | undefined {
  const subject = one<Pick<ReactionRow, "noteUid" | "commentOn" | "userUid">>(
    sql,
    "SELECT uid AS noteUid, comment_on AS commentOn, (SELECT uid FROM users WHERE id = ?) AS userUid FROM notes WHERE id = ?",
    [userId, noteId],
  );
  const parts = { note: subject.noteUid, user: subject.userUid, type };
  if (findReaction(sql, parts)) return undefined;
  record("reaction", reactionId({ ...subject, type }), { commentOn: subject.commentOn ?? undefined });
  sql.run("INSERT INTO reactions (note_id, user_id, type, create_time) VALUES (?, ?, ?, ?)", [
    noteId,
    userId,
    type,
    createTime,
  ]);
  return findReaction(sql, parts);
}

export function checkReactionCount(count: number): void {
  if (count > MAX_PER_USER) {
    throw new ApiError(
      "invalid",
      message("reaction.too-many", "One person may give a note {limit} reactions at most.", { limit: MAX_PER_USER }),
    );
  }
}

export function removeReaction({ sql, record }: Transaction, reaction: ReactionRow): void {
  record("reaction", reactionId(reaction), { erased: true, commentOn: reaction.commentOn ?? undefined });
  sql.run("DELETE FROM reactions WHERE id = ?", [reaction.id]);
}

export const presentReaction = ({ id, noteUid, username, type, createTime }: ReactionRow): Reaction => ({
  name: `${noteName(noteUid)}/reactions/${id}`,
  creator: userName(username),
  contentId: noteName(noteUid),
  reactionType: type,
  createTime: formatTime(createTime),
});
