import { isSame } from "../../kernel/entities/fields.ts";
import type { Key, State } from "../../kernel/entities/record.ts";
import { readMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { jsonOf } from "../../model/content/contents.ts";
import { dueProtection } from "../../model/content/due-protection.ts";
import { hasPlainText } from "../../model/content/rows.ts";
import type { NoteState } from "../../model/write/sync-state.ts";

/** Which records of sync have plain text that protecting a note would encrypt. It goes the way of `loose-ends.ts`, but upwards. */

/** Selects the id of the note that the record with the id `?1` belongs to. */
const HOLDERS: Partial<Record<Key["kind"], string>> = {
  note: "SELECT id FROM notes WHERE uid = ?1",
  revision: "SELECT note_id FROM revisions WHERE uid = ?1",
  attachment: `SELECT note_id FROM attachments WHERE uid = ?1
    UNION SELECT n.id FROM attachments a CROSS JOIN note_embeds e ON e.attachment_uid = a.uid CROSS JOIN notes n ON n.id = e.note_id
      WHERE a.uid = ?1 AND a.note_id IS NULL AND n.author_id = a.author_id`,
};

/** The notes whose protection covers a record: its own note, those above it, and one that its author comments on with it. */
export function notesCovering(sql: Sql, { kind, id }: Key): { uid: string; isProtected: number }[] {
  const holders = HOLDERS[kind];
  if (!holders) return [];
  return sql.all(
    `WITH RECURSIVE covering (id) AS (${holders}
       UNION SELECT parent_id FROM covering CROSS JOIN placements ON note_id = covering.id
       UNION SELECT topic.id FROM covering CROSS JOIN notes n ON n.id = covering.id
         CROSS JOIN notes topic ON topic.uid = n.comment_on AND topic.author_id = n.author_id)
     SELECT n.uid, n.is_protected OR n.uid IN (SELECT value FROM json_each(?2)) AS isProtected
     FROM covering CROSS JOIN notes n ON n.id = covering.id`,
    [id, JSON.stringify(dueProtection(sql))],
  );
}

/** Whether sending this state would tell the server any words that it does not have in `onServer`. */
export function hasNewPlainText(sql: Sql, { kind }: Key, state: State, onServer?: State | null): boolean {
  if (kind === "note") return hasNewWords(sql, state as NoteState, onServer as NoteState | null | undefined);
  if (state.envelope) return false;
  const differsIn = (...fields: string[]) => fields.some((field) => !isSame(state[field], onServer?.[field]));
  if (kind === "revision") return differsIn("title", "content");
  if (kind !== "attachment") return false;
  // A file that neither side has can never be encrypted. The server refuses it, and the person is told why.
  const isLost = !onServer && !!sql.get("SELECT 1 FROM files WHERE hash = ? AND is_remote", [String(state.hash)]);
  return !isLost && differsIn("hash", "filename");
}

function hasNewWords(sql: Sql, note: NoteState, onServer?: NoteState | null): boolean {
  if (!note.envelope) return !onServer || !!onServer.envelope || jsonOf(note) !== jsonOf(onServer);
  return note.unmerged.filter(hasPlainText).some(({ uid, writer }) => {
    if (onServer?.unmerged.some((known) => known.uid === uid)) return false;
    // The edit came from a server that has the note unencrypted. Holding it back would only keep the protection from getting there.
    const isFromServer = !!onServer && !onServer.envelope && writer !== readMeta(sql, "device");
    return !isFromServer;
  });
}
