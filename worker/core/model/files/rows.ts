import type { Attachment } from "../../../contract/attachments.ts";
import { ApiError } from "../../../contract/errors.ts";
import { attachmentName, noteName } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import { formatTime } from "../../../contract/wire.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { fileSizeOf, presentProtection, type StoredFile } from "../content/files.ts";

export interface AttachmentRow extends StoredFile {
  id: number;
  note_id: number | null;
  note_uid: string | null;
  position: number;
  size: number;
  create_time: number;
  /** When it was deleted, or taken off its note. */
  delete_time: number | null;
  /** See `IS_TRASHED`. */
  is_trashed: number;
}

/** In SQL, all but the columns of a query: as `shower`, its author's notes that show the attachment `a` and pass `test`. */
export const showersWhere = (test: string) => `FROM note_embeds e CROSS JOIN notes shower ON shower.id = e.note_id
  WHERE e.attachment_uid = a.uid AND +shower.author_id = a.author_id AND ${test}`;

export const IS_LIVE_SHOWER = "+shower.state != 'DELETED'";

/** In SQL: whether a live note shows the attachment `a`. */
export const IS_SHOWN = `EXISTS (SELECT 1 ${showersWhere(IS_LIVE_SHOWER)})`;

/**
 * A deleted attachment is in the trash only while no live note shows it. That is looked up and not stored, so it holds however
 * the text came to be there, and in whichever order sync brings the two.
 */
export const IS_TRASHED = `(a.delete_time IS NOT NULL AND NOT ${IS_SHOWN})`;

export const SELECT_ATTACHMENTS = `
  SELECT a.*, f.size, n.uid AS note_uid, CASE WHEN ${IS_TRASHED} THEN 1 ELSE 0 END AS is_trashed
  FROM attachments a CROSS JOIN files f ON f.hash = a.hash LEFT JOIN notes n ON n.id = a.note_id`;

export const attachmentsOf = (sql: Sql, noteId: number) =>
  sql.all<AttachmentRow>(
    `${SELECT_ATTACHMENTS} WHERE a.note_id = ? AND a.delete_time IS NULL ORDER BY a.position, a.uid`,
    [noteId],
  );

export const findAttachment = (sql: Sql, uid: string) =>
  sql.get<AttachmentRow>(`${SELECT_ATTACHMENTS} WHERE a.uid = ?`, [uid]);

/** The author's attachment, even if it is in the trash. */
export function requireAnyAttachment(sql: Sql, authorId: number, uid: string): AttachmentRow {
  const row = sql.get<AttachmentRow>(`${SELECT_ATTACHMENTS} WHERE a.uid = ? AND a.author_id = ?`, [uid, authorId]);
  if (!row) {
    throw new ApiError(
      "notFound",
      message(
        "attachment.not-found",
        'Attachment "{id}" was not found: the file has been erased, or was never stored.',
        { id: uid.slice(0, 100) },
      ),
    );
  }
  return row;
}

export function requireAttachment(sql: Sql, authorId: number, uid: string): AttachmentRow {
  const row = requireAnyAttachment(sql, authorId, uid);
  if (row.is_trashed) {
    throw new ApiError(
      "notFound",
      message("attachment.in-trash", 'Attachment "{id}" was not found: it is in the trash.', { id: uid }),
    );
  }
  return row;
}

export const presentAttachment = (row: AttachmentRow): Attachment => ({
  name: attachmentName(row.uid),
  createTime: formatTime(row.create_time),
  deleteTime: row.is_trashed && row.delete_time !== null ? formatTime(row.delete_time) : undefined,
  filename: row.filename,
  content: "",
  externalLink: "",
  type: row.type,
  size: String(fileSizeOf(row, row.size)),
  memo: row.note_uid === null ? undefined : noteName(row.note_uid),
  ...presentProtection(row),
});
