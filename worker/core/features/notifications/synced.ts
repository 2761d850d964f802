import { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { Notification } from "../../../contract/notifications.ts";
import { Id } from "../../../contract/wire.ts";
import { kind, required, unredacted } from "../../kernel/entities/kind.ts";
import type { Key } from "../../kernel/entities/record.ts";
import { Seconds } from "../../kernel/entities/schemas.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { findReadable } from "../../model/notes/readable-notes.ts";
import { noteByUid } from "../../model/notes/rows.ts";
import { userIdOf } from "../../model/users/users.ts";
import { recordInbox } from "./notify.ts";

/** Its id is `{note id}/{user id}`. */
const NotificationState = z.object({
  sender: Id,
  type: Notification.shape.type,
  createTime: Seconds,
  status: z.enum(["UNREAD", "ARCHIVED", "DELETED"]),
});
type NotificationState = z.output<typeof NotificationState>;

function partsOf(id: string) {
  const [note = "", user = ""] = id.split("/");
  return { note, user };
}

const find = (sql: Sql, id: string) =>
  sql.get<NotificationState & { id: number; userId: number }>(
    `SELECT i.id, i.user_id AS userId, (SELECT uid FROM users WHERE id = sender_id) AS sender, type, create_time AS createTime, status
     FROM notifications i WHERE note_id = (SELECT id FROM notes WHERE uid = ?1) AND user_id = (SELECT id FROM users WHERE uid = ?2)
       AND ?3 = ?1 || '/' || ?2`,
    [partsOf(id).note, partsOf(id).user, id],
  );

function erase(transaction: Transaction, id: string): void {
  const row = find(transaction.sql, id);
  if (!row) return;
  recordInbox(transaction, row.userId);
  transaction.sql.run("DELETE FROM notifications WHERE id = ?", [row.id]);
}

export const syncedNotification = kind<NotificationState>({
  schema: NotificationState,
  read(sql, id) {
    const row = find(sql, id);
    return row && { sender: row.sender, type: row.type, createTime: row.createTime, status: row.status };
  },
  write(transaction, id, { sender, type, createTime, status }, { before }) {
    const { sql } = transaction;
    const noteId = noteByUid(sql, partsOf(id).note)?.id ?? 0;
    const userId = userIdOf(sql, partsOf(id).user);
    // A new mention comes to the top of the inbox.
    if (before?.createTime !== createTime) erase(transaction, id);
    recordInbox(transaction, userId);
    sql.run(
      `INSERT INTO notifications (user_id, sender_id, note_id, type, status, create_time) VALUES (?1, ?2, ?3, ?4, ?5, ?6)
       ON CONFLICT DO UPDATE SET sender_id = ?2, type = ?4, status = ?5`,
      [userId, userIdOf(sql, sender), noteId, type, status, createTime],
    );
  },
  erase,
  owner: (sql, id) => find(sql, id)?.userId,
  dependencies: (_, id, { sender }) => [required("user", sender), required("note", partsOf(id).note)],
  viewFor(sql, id, reader) {
    const isReadable = find(sql, id)?.userId === reader.id && findReadable(sql, reader, partsOf(id).note);
    return isReadable ? unredacted : undefined;
  },
  isServerMade: true,
  check(_transaction, _sender, _id, { status }, before) {
    if (!before) throw new ApiError("notFound", message("notification.not-found", "This notification was not found."));
    return { ...before, status };
  },
  // Having read a mention says nothing of the next one.
  merge: (_transaction, _id, { mine, theirs, merged }) => ({
    state: mine.createTime === theirs.createTime ? merged : theirs,
  }),
});

/** In the order of the inbox, after all that the change log has. */
export const SELECT_NOTIFICATIONS = `
  SELECT n.uid || '/' || u.uid AS uid, n.clock, 9e15 + i.id AS seq
  FROM notifications i JOIN notes n ON n.id = i.note_id JOIN users u ON u.id = i.user_id`;

export const notificationKeysOf = (sql: Sql, noteUid: string) =>
  sql.all<Key>(
    `SELECT 'notification' AS kind, n.uid || '/' || (SELECT uid FROM users WHERE id = i.user_id) AS id
     FROM notes n CROSS JOIN notifications i ON i.note_id = n.id WHERE n.uid = ?`,
    [noteUid],
  );
