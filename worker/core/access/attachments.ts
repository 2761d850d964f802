import { ApiError } from "../../contract/errors.ts";
import { type AttachmentRow, findAttachment, requireAttachment } from "../attachments/rows.ts";
import { fragment, type Sql, select } from "../store/sql.ts";
import { type Reader, readable, signInFirst } from "./readable.ts";

/** An attachment is read by whoever can read its note, or a note in which its owner shows it. */
export const isAttachmentShown = (sql: Sql, reader: Reader, { uid, note_id, author_id, delete_time }: AttachmentRow) =>
  delete_time === null &&
  select(
    sql,
    fragment`SELECT 1 FROM (SELECT ${note_id} AS id UNION ALL SELECT note_id FROM note_embeds WHERE attachment_uid = ${uid}) holder
      CROSS JOIN notes n ON n.id = holder.id WHERE n.author_id = ${author_id} AND ${readable(reader)} LIMIT 1`,
  ).length > 0;

export function requireReadableAttachment(sql: Sql, reader: Reader, uid: string): AttachmentRow {
  const row = findAttachment(sql, uid);
  if (!row || row.author_id === reader.id || row.delete_time !== null) return requireAttachment(sql, reader.id, uid);
  if (isAttachmentShown(sql, reader, row)) return row;
  throw reader.id === 0 ? signInFirst() : new ApiError("forbidden", "This file belongs to someone else.");
}
