import { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import { ReactionType } from "../../../contract/instance-settings.ts";
import { message } from "../../../contract/message.ts";
import type { Reader } from "../../kernel/actor.ts";
import { kind, required, unredacted } from "../../kernel/entities/kind.ts";
import type { Key } from "../../kernel/entities/record.ts";
import { Seconds } from "../../kernel/entities/schemas.ts";
import { validate } from "../../kernel/http/input.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { findReadable } from "../../model/notes/readable-notes.ts";
import { findNote, noteByUid } from "../../model/notes/rows.ts";
import { userIdOf } from "../../model/users/users.ts";
import {
  addReaction,
  checkReactionCount,
  findReaction,
  reactionIdParts,
  reactionsTo,
  removeReaction,
} from "./reactions.ts";

const find = (sql: Sql, id: string) => findReaction(sql, reactionIdParts(id));

const noteFor = (sql: Sql, reader: Reader, id: string) =>
  findNote(sql, reader, reactionIdParts(id).note) ?? findReadable(sql, reader, reactionIdParts(id).note);

function erase(transaction: Transaction, id: string): void {
  const reaction = find(transaction.sql, id);
  if (reaction) removeReaction(transaction, reaction);
}

export const syncedReaction = kind({
  schema: z.object({ createTime: Seconds }),
  read(sql, id) {
    const reaction = find(sql, id);
    return reaction && { createTime: reaction.createTime };
  },
  write(transaction, id, { createTime }) {
    const { note, user, type } = reactionIdParts(id);
    const noteId = noteByUid(transaction.sql, note)?.id;
    erase(transaction, id);
    if (noteId) addReaction(transaction, { noteId, userId: userIdOf(transaction.sql, user), type, createTime });
  },
  erase,
  owner: (sql, id) => find(sql, id)?.userId,
  dependencies: (_, id) => [required("user", reactionIdParts(id).user), required("note", reactionIdParts(id).note)],
  describe: (id) => ({ label: reactionIdParts(id).type, note: reactionIdParts(id).note }),
  viewFor: (sql, id, reader) => (noteFor(sql, reader, id) ? unredacted : undefined),
  check({ sql }, sender, id, state, before) {
    const note = noteFor(sql, sender, id);
    const { user, type } = reactionIdParts(id);
    if (user !== sender.uid)
      throw new ApiError("forbidden", message("reaction.not-yours", "This is someone else's reaction."));
    if (!note) {
      throw new ApiError(
        "notFound",
        message("reaction.note-gone", "Its note has been deleted, or is no longer shared."),
      );
    }
    if (validate(ReactionType, type) !== type)
      throw new ApiError("invalid", message("reaction.invalid", "This is no reaction."));
    if (!before) checkReactionCount(reactionsTo(sql, note.id).filter(({ userId }) => userId === sender.id).length + 1);
    return state;
  },
});

export const reactionKeysOf = (sql: Sql, noteUid: string) =>
  sql.all<Key>(
    `SELECT 'reaction' AS kind, n.uid || '/' || (SELECT uid FROM users WHERE id = r.user_id) || '/' || r.type AS id
     FROM notes n CROSS JOIN reactions r ON r.note_id = n.id WHERE n.uid = ?`,
    [noteUid],
  );
