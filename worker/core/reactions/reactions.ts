import { noteName, userName } from "../../contract/ids.ts";
import type { Reaction } from "../../contract/reactions.ts";
import { formatTime } from "../../contract/wire.ts";
import { one, type Sql } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";

export interface ReactionRow {
  id: number;
  noteUid: string;
  commentOn: string | null;
  userId: number;
  userUid: string;
  username: string;
  type: string;
  createTime: number;
}

const REACTIONS = `
  SELECT r.id, n.uid AS noteUid, n.comment_on AS commentOn, u.id AS userId, u.uid AS userUid, u.username, r.type, r.create_time AS createTime
  FROM reactions r CROSS JOIN notes n ON n.id = r.note_id CROSS JOIN users u ON u.id = r.user_id`;

export const reactionsTo = (sql: Sql, noteId: number) =>
  sql.all<ReactionRow>(`${REACTIONS} WHERE r.note_id = ? ORDER BY r.id`, [noteId]);

export const reactionsBy = (sql: Sql, userId: number) =>
  sql.all<ReactionRow>(`${REACTIONS} WHERE r.user_id = ? ORDER BY r.id`, [userId]);

/** In the change log: the same wherever that user gives that reaction. */
export const reactionId = ({ noteUid, userUid, type }: ReactionRow) => `${noteUid}/${userUid}/${type}`;

/** Gives nothing if the user has reacted so already. */
export function addReaction(
  { sql, now, record }: Transaction,
  { noteId, userId, type, createTime = now }: { noteId: number; userId: number; type: string; createTime?: number },
): ReactionRow | undefined {
  const added = sql.get<{ id: number }>(
    "INSERT OR IGNORE INTO reactions (note_id, user_id, type, create_time) VALUES (?, ?, ?, ?) RETURNING id",
    [noteId, userId, type, createTime],
  );
  const reaction = added && one<ReactionRow>(sql, `${REACTIONS} WHERE r.id = ?`, [added.id]);
  if (reaction) record("reaction", reactionId(reaction), { commentOn: reaction.commentOn ?? undefined });
  return reaction;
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
