import { ApiError } from "../../../contract/errors.ts";
import { noteName, userName } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import { Notification } from "../../../contract/notifications.ts";
import { formatTime } from "../../../contract/wire.ts";
import { missingField } from "../../kernel/http/input.ts";
import { maskOf } from "../../kernel/http/mask.ts";
import { pageById } from "../../kernel/http/paging.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { type Fragment, fragment, select } from "../../kernel/sql/sql.ts";
import { readable } from "../../model/access/readable.ts";
import { presentUser, requireSelf, userById } from "../../model/users/users.ts";
import { recordInbox, watchNotifications } from "./notify.ts";

interface Row extends Pick<Notification, "type" | "status"> {
  id: number;
  sender_id: number;
  create_time: number;
  uid: string;
  snippet: string;
  comment_on: string | null;
  topicSnippet: string | null;
}

/** A notification shows only while its note can be read. */
const inbox = (call: Call<"{username}">) => fragment`notifications i CROSS JOIN notes n ON n.id = i.note_id
  WHERE i.user_id = ${requireSelf(call).id} AND i.status != 'DELETED' AND ${readable(call.actor)}`;

const read = (call: Call<"{username}">, test: Fragment, limit: number) =>
  select<Row>(
    call.sql,
    fragment`SELECT i.*, n.uid, n.comment_on, (SELECT snippet FROM note_facts WHERE note_id = n.id) AS snippet,
        (SELECT coalesce(nullif(b.title, ''), f.snippet)
          FROM notes t JOIN note_bodies b ON b.note_id = t.id JOIN note_facts f ON f.note_id = t.id WHERE t.uid = n.comment_on) AS topicSnippet
      FROM ${inbox(call)} AND ${test} ORDER BY i.create_time DESC, i.id DESC LIMIT ${limit}`,
  );

export const notificationRoutes = [
  route("GET users/{username}/notifications", (call) => {
    const { rows, nextPageToken } = pageById(call.query, (below, limit) =>
      read(
        call,
        fragment`coalesce((i.create_time, i.id) < (SELECT create_time, id FROM notifications WHERE id = ${below}), i.id < ${below})`,
        limit,
      ),
    );
    const [unread] = select<{ count: number }>(
      call.sql,
      fragment`SELECT count(*) AS count FROM ${inbox(call)} AND i.status = 'UNREAD'`,
    );
    return { notifications: rows.map((row) => present(call, row)), nextPageToken, unreadCount: unread?.count ?? 0 };
  }),
  route("POST users/{username}/notifications:readAll", (call) => {
    const { id } = requireSelf(call);
    call.write((transaction) => {
      watchNotifications(transaction, fragment`i.user_id = ${id} AND i.status = 'UNREAD'`);
      call.sql.run("UPDATE notifications SET status = 'ARCHIVED' WHERE user_id = ? AND status = 'UNREAD'", [id]);
      recordInbox(transaction, id);
      return null;
    });
    return {};
  }),
  route("PATCH users/{username}/notifications/{id}", (call) => {
    const fixed = [...maskOf(call, Notification)].find((field) => field !== "status" && field !== "name");
    if (fixed) {
      throw new ApiError(
        "invalid",
        message("input.read-only", "{field}: it cannot be changed.", { field: fixed.slice(0, 100) }),
      );
    }
    if (!call.body.status) throw missingField("status");
    setStatus(call, call.body.status);
    return present(call, requireNotification(call));
  }),
  route("DELETE users/{username}/notifications/{id}", (call) => {
    setStatus(call, "DELETED");
    return {};
  }),
];

function requireNotification(call: Call<"{username}{id}">): Row {
  const [row] = read(call, fragment`i.id = ${Number(call.params.id) || 0}`, 1);
  if (!row) throw new ApiError("notFound", message("notification.not-found", "This notification was not found."));
  return row;
}

function setStatus(call: Call<"{username}{id}">, status: Notification["status"] | "DELETED"): void {
  call.write((transaction) => {
    const { id } = requireNotification(call);
    watchNotifications(transaction, fragment`i.id = ${id}`);
    call.sql.run("UPDATE notifications SET status = ? WHERE id = ?", [status, id]);
    recordInbox(transaction, call.actor.id);
    return null;
  });
}

function present({ sql, actor }: Call<"">, row: Row): Notification {
  const senderUser = presentUser(userById(sql, row.sender_id), actor);
  return {
    name: `${userName(actor.username)}/notifications/${row.id}`,
    sender: senderUser.name,
    senderUser,
    status: row.status,
    createTime: formatTime(row.create_time),
    type: row.type,
    [row.type === "MEMO_COMMENT" ? "memoComment" : "memoMention"]: {
      memo: noteName(row.uid),
      relatedMemo: row.comment_on ? noteName(row.comment_on) : "",
      memoSnippet: row.snippet,
      relatedMemoSnippet: row.topicSnippet ?? "",
    },
  };
}
