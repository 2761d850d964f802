import { noteName } from "../../../contract/ids.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { openContents, requireClear } from "../content/clear.ts";
import { jsonOf, NO_CONTENTS } from "../content/contents.ts";
import { envelopeOf } from "../content/rows.ts";
import { type NoteBody, type NoteKey, noteById } from "../notes/rows.ts";
import { NO_CHUNKS } from "./chunks.ts";
import { type RevisionRow, SELECT_REVISIONS, type StoredText, storedTextOf } from "./rows.ts";

/** A revision's text, which lies in an envelope if its note is protected. */

export type Text = Pick<NoteBody, "title" | "content">;

/** Nothing if it cannot be decrypted. `name` is the note's. */
export function textOfRevision(sql: Sql, name: string, { title, content, envelope }: StoredText): Text | undefined {
  if (!envelope) return { title, content };
  const contents = openContents(sql, name, envelope);
  return contents && { title: contents.title, content: contents.content };
}

export function sealedText(sql: Sql, note: NoteKey, { title, content }: Text): StoredText {
  const clear = requireClear(sql, noteById(sql, note.id).authorId);
  const json = jsonOf({ ...NO_CONTENTS, title, content });
  return {
    title: "",
    content: "",
    envelope: clear.seal(noteName(note.uid), json, { previous: similarEnvelope(sql, note) }),
  };
}

/** A history is encrypted from its oldest revision on, so the newest long envelope in it is the nearest to the next. */
function similarEnvelope(sql: Sql, note: NoteKey): string {
  const row = sql.get<RevisionRow>(
    `${SELECT_REVISIONS} WHERE r.note_id = ? AND r.envelope != '' AND r.chunks != ? ORDER BY r.id DESC LIMIT 1`,
    [note.id, NO_CHUNKS],
  );
  return row ? storedTextOf(sql, row).envelope : envelopeOf(sql, note.id);
}
