import type { z } from "zod";
import { formatTime } from "../../../contract/wire.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { exportedTextOf } from "../../model/content/history.ts";
import type { AttachmentRow } from "../../model/files/rows.ts";
import type { NoteKey } from "../../model/notes/rows.ts";
import { findRevision, storedTextOf } from "../../model/revisions/rows.ts";
import type { AttachmentRecord, RevisionRecord } from "./manifest.ts";
import { optionalTime } from "./note-file.ts";

/** The records of attachments and revisions. Each field is named here, so that no secret can slip in with a new column. */

export const asLines = (records: string[]) => utf8(`${records.join("\n")}\n`);

export const attachmentRecord = (row: AttachmentRow, path: string) =>
  JSON.stringify({
    id: row.uid,
    path,
    filename: row.filename,
    type: row.type,
    sha256: row.hash,
    createTime: formatTime(row.create_time),
    deleteTime: optionalTime(row.delete_time),
    envelope: row.envelope || undefined,
  } satisfies z.input<typeof AttachmentRecord>);

/** A line for each revision, oldest first. They are read one by one, because each may have megabytes. They are decrypted if `sql` can. */
export async function* historyLines(sql: Sql, note: NoteKey): AsyncGenerator<Uint8Array> {
  const uids = sql.all<{ uid: string }>("SELECT uid FROM revisions WHERE note_id = ? ORDER BY id", [note.id]);
  for (const { uid } of uids) {
    const row = findRevision(sql, uid);
    if (!row) continue;
    const { title, content, envelope } = exportedTextOf(sql, note.uid, storedTextOf(sql, row));
    const record: z.input<typeof RevisionRecord> = {
      id: uid,
      createTime: formatTime(row.createTime),
      endTime: formatTime(row.endTime),
      reviewTime: optionalTime(row.reviewTime),
      title,
      content,
      envelope: envelope || undefined,
    };
    yield asLines([JSON.stringify(record)]);
  }
}
