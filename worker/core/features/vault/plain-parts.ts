import type { Change } from "../../../contract/events.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { type AttachmentRow, SELECT_ATTACHMENTS } from "../../model/files/rows.ts";
import { NOTE_COLUMNS, type NoteRow } from "../../model/notes/rows.ts";

/** What belongs to a protected note and is not encrypted yet. It comes from protecting, filing, attaching, importing or sync. */

/** The protected notes that some changes may have left such things at. */
export function protectedNotesAffectedBy(sql: Sql, userId: number, changes: Change[]): number[] {
  const idsOf = (entities: RegExp) =>
    JSON.stringify(
      changes.flatMap(({ entity, id, erased }) => (!erased && entities.test(entity) ? id.replace(/\/.*/s, "") : [])),
    );
  const rows = sql.all<{ id: number }>(
    `WITH changed AS (SELECT n.id, n.comment_on FROM json_each(?1) CROSS JOIN notes n ON n.uid = value)
     SELECT n.id FROM (
       SELECT id FROM changed
       UNION SELECT topic.id FROM changed CROSS JOIN notes topic ON topic.uid = changed.comment_on
       UNION SELECT parent_id FROM changed CROSS JOIN notes n ON n.id = changed.id AND n.is_protected = 0
         CROSS JOIN placements ON note_id = n.id
       UNION SELECT note_id FROM json_each(?2) CROSS JOIN revisions ON uid = value
       UNION SELECT note_id FROM json_each(?3) CROSS JOIN attachments ON uid = value
       UNION SELECT note_id FROM json_each(?3) CROSS JOIN note_embeds ON attachment_uid = value) holder
     CROSS JOIN notes n ON n.id = holder.id WHERE n.is_protected = 1 AND n.author_id = ?4`,
    [idsOf(/^(note|placement)$/), idsOf(/^revision$/), idsOf(/^attachment$/), userId],
  );
  return rows.map(({ id }) => id);
}

/** Selects as `n` the children of the note `holder`, and its author's comments on it. */
const below = (columns: string, isProtected: 0 | 1, from = "") => `
  SELECT ${columns} FROM ${from} placements p CROSS JOIN notes n
    WHERE p.parent_id = holder.id AND n.id = p.note_id AND +n.is_protected = ${isProtected}
  UNION ALL SELECT ${columns} FROM ${from} notes n
    WHERE n.comment_on = holder.uid AND +n.author_id = holder.author_id AND +n.is_protected = ${isProtected}`;

export const notesBelow = (sql: Sql, holderId: number, isProtected: 0 | 1, limit = -1) =>
  sql.all<NoteRow>(
    `WITH holder AS (SELECT * FROM notes WHERE id = ?) ${below(NOTE_COLUMNS, isProtected, "holder CROSS JOIN")} LIMIT ?`,
    [holderId, limit],
  );

const IS_PLAIN_FILE = `a.envelope = '' AND a.author_id = holder.author_id AND a.id IN (
  SELECT id FROM attachments WHERE note_id = holder.id
  UNION ALL SELECT unattached.id FROM note_embeds e CROSS JOIN attachments unattached ON unattached.uid = e.attachment_uid
    WHERE e.note_id = holder.id AND +unattached.note_id IS NULL)`;

export const plainAttachments = (sql: Sql, holderId: number) =>
  sql.all<AttachmentRow>(
    `${SELECT_ATTACHMENTS} WHERE a.id IN (SELECT a.id FROM notes holder CROSS JOIN attachments a WHERE holder.id = ? AND ${IS_PLAIN_FILE})`,
    [holderId],
  );

/** Those of the notes that have any. The attachments with the ids `except` do not count. */
export const withPlainParts = (sql: Sql, ids: number[], except: string[]) =>
  sql
    .all<{ id: number }>(
      `SELECT holder.id FROM json_each(?) asked CROSS JOIN notes holder ON holder.id = asked.value WHERE EXISTS (${below("1", 0)})
         OR EXISTS (SELECT 1 FROM revisions WHERE note_id = holder.id AND octet_length(envelope) = 0)
         OR EXISTS (SELECT 1 FROM attachments a WHERE ${IS_PLAIN_FILE} AND a.uid NOT IN (SELECT value FROM json_each(?)))
         OR EXISTS (SELECT 1 FROM pending WHERE kind = 'note' AND uid = holder.uid
           AND ('' IN (base ->> '$.state.envelope', sent ->> '$.state.envelope') OR instr(base -> '$.state.unmerged', '":"{')))`,
      [JSON.stringify(ids), JSON.stringify(except)],
    )
    .map(({ id }) => id);
