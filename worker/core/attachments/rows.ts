import type { Attachment } from "../../contract/attachments.ts";
import { ApiError } from "../../contract/errors.ts";
import { attachmentName, noteName } from "../../contract/ids.ts";
import { formatTime } from "../../contract/wire.ts";
import type { Sql } from "../store/sql.ts";
import { plainSize } from "../vault/sealed-file.ts";

export interface AttachmentRow {
  id: number;
  uid: string;
  author_id: number;
  note_id: number | null;
  note_uid: string | null;
  position: number;
  hash: string;
  size: number;
  filename: string;
  type: string;
  create_time: number;
  delete_time: number | null;
  envelope: string;
  /** What the envelope holds, if this was read in the clear. The name and the type are then the true ones. */
  opened?: string | null;
}

export const SELECT_ATTACHMENTS = `
  SELECT a.*, f.size, n.uid AS note_uid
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
  if (!row) throw new ApiError("notFound", `Attachment "${uid.slice(0, 100)}" was not found.`);
  return row;
}

export function requireAttachment(sql: Sql, authorId: number, uid: string): AttachmentRow {
  const row = requireAnyAttachment(sql, authorId, uid);
  if (row.delete_time !== null)
    throw new ApiError("notFound", `Attachment "${uid}" was not found: it is in the trash.`);
  return row;
}

export const presentAttachment = (row: AttachmentRow): Attachment => ({
  name: attachmentName(row.uid),
  createTime: formatTime(row.create_time),
  deleteTime: row.delete_time === null ? undefined : formatTime(row.delete_time),
  filename: row.filename,
  content: "",
  externalLink: "",
  type: row.type,
  size: String(row.envelope ? plainSize(row.size) : row.size),
  memo: row.note_uid === null ? undefined : noteName(row.note_uid),
  protected: !!row.envelope || undefined,
  locked: (!!row.envelope && !row.opened) || undefined,
});
