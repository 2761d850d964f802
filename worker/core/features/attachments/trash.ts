import { ApiError } from "../../../contract/errors.ts";
import { TRASH_SECONDS } from "../../../contract/limits.ts";
import { message } from "../../../contract/message.ts";
import { type Fragment, fragment, one, raw, type Sql, select } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import {
  type AttachmentRow,
  IS_LIVE_SHOWER,
  IS_SHOWN,
  SELECT_ATTACHMENTS,
  showersWhere,
} from "../../model/files/rows.ts";
import { noteRef } from "../../model/notes/refs.ts";
import { appendAttachment, eraseAttachment, heirAmong, setTrashed } from "../../model/write/attachments.ts";

const SLICE = 50;
/** An editor deletes a file before it saves the text without it, and Undo puts the file back into the note that had it. */
const REATTACH_AFTER_SECONDS = 60 * 60;

/** @throws ApiError that names a live note which shows it. */
export function requireNotShown(sql: Sql, attachment: AttachmentRow): void {
  const showerId = bestShower(sql, attachment, IS_LIVE_SHOWER);
  if (showerId === null) return;
  const { label } = noteRef(sql, showerId);
  const title = label.slice(0, 60).toWellFormed();
  const { filename } = attachment;
  const info = title
    ? message(
        "attachment.shown-in-named-note",
        "The note “{title}” shows “{filename}”. Remove it from that note first.",
        { title, filename },
      )
    : message("attachment.shown-in-note", "A note shows “{filename}”. Remove it from that note first.", { filename });
  throw new ApiError("precondition", info);
}

const bestShower = (sql: Sql, { id }: AttachmentRow, test: string) =>
  one<{ id: number | null }>(sql, `SELECT ${heirAmong(test)} AS id FROM attachments a WHERE a.id = ?`, [id]).id;

/**
 * Erases some of the deleted attachments `a` that pass a test, and says whether there were any. One that a note in the trash
 * shows waits for that note, which may come back.
 */
export function eraseSomeAttachments(transaction: Transaction, test: Fragment): boolean {
  const unused = select<{ id: number; uid: string }>(
    transaction.sql,
    fragment`SELECT id, uid FROM attachments a WHERE ${test} AND NOT EXISTS (SELECT 1 ${raw(showersWhere("TRUE"))}) LIMIT ${SLICE}`,
  );
  for (const attachment of unused) eraseAttachment(transaction, attachment);
  return unused.length > 0;
}

export const eraseExpiredAttachments = (transaction: Transaction) =>
  eraseSomeAttachments(transaction, fragment`a.delete_time < ${transaction.now - TRASH_SECONDS}`);

/**
 * Gives some deleted attachments to a live note that shows them, and says whether there were any. Left as they are, they would
 * have used up their time in the trash by the day on which the note stops showing them.
 */
export function reattachShown(transaction: Transaction): boolean {
  const { sql, now } = transaction;
  const shown = sql.all<AttachmentRow>(`${SELECT_ATTACHMENTS} WHERE a.delete_time < ? AND ${IS_SHOWN} LIMIT ?`, [
    now - REATTACH_AFTER_SECONDS,
    SLICE,
  ]);
  for (const attachment of shown) {
    const staysWithItsNote = bestShower(sql, attachment, `${IS_LIVE_SHOWER} AND shower.id = a.note_id`) !== null;
    const heirId = staysWithItsNote ? null : bestShower(sql, attachment, IS_LIVE_SHOWER);
    if (heirId !== null) appendAttachment(transaction, attachment, heirId);
    setTrashed(transaction, { ...attachment, note_id: heirId ?? attachment.note_id }, false);
  }
  return shown.length > 0;
}
