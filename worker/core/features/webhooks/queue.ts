import type { Change } from "../../../contract/events.ts";
import { one } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { canRead } from "../../model/access/readable.ts";
import { NOTE_COLUMNS, type NoteRow } from "../../model/notes/rows.ts";
import { presentNote } from "../../model/present/note.ts";
import { type WebhookRow, webhooksOf } from "./rows.ts";

/** Runs within the write that it reports, so that no crash can lose a delivery or send one for what was not saved. */
export function queueDeliveries(transaction: Transaction, changes: Change[]): void {
  const { sql, origin } = transaction;
  if (origin.isImport || !sql.get("SELECT 1 FROM webhooks LIMIT 1")) return;
  const verbs = new Map<string, Change["verb"]>();
  for (const { entity, id, verb, isQuiet } of changes)
    if (entity === "note" && !isQuiet) verbs.set(id, verbs.get(id) ?? verb);
  for (const [uid, verb] of verbs) {
    const note = sql.get<NoteRow>(`SELECT ${NOTE_COLUMNS} FROM notes n WHERE uid = ?`, [uid]);
    if (!note || (note.state === "DELETED" && !verb)) continue;
    const isComment = verb === "created" && note.commentOn;
    const { id } = isComment
      ? one<{ id: number }>(sql, "SELECT author_id AS id FROM notes WHERE uid = ?", [note.commentOn])
      : { id: note.authorId };
    const webhooks =
      isComment && !canRead(sql, { id }, note.id) ? [] : webhooksOf(sql, id).filter((row) => !row.is_paused);
    if (webhooks.length === 0) continue;
    const memo = presentNote(transaction, { id }, note.id);
    const activity = `memos.memo.${isComment ? "comment.created" : (verb ?? "updated")}`;
    for (const webhook of webhooks) queue(transaction, webhook, activity, { creator: memo.creator, memo });
  }
}

/** Gives the delivery's row id. Without a due time it waits for its caller to send it. */
export function queue(
  { sql, now }: Transaction,
  { id, url }: WebhookRow,
  activityType: string,
  fields: object,
  isDue = true,
): number {
  return one<{ id: number }>(
    sql,
    "INSERT INTO deliveries (uid, webhook_id, activity, create_time, due_time, body) VALUES (?, ?, ?, ?, ?, ?) RETURNING id",
    [
      `msg_${crypto.randomUUID()}`,
      id,
      activityType,
      now,
      isDue ? now : null,
      JSON.stringify({ url, activityType, ...fields }),
    ],
  ).id;
}
