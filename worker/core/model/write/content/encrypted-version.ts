import type { Sql } from "../../../kernel/sql/sql.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { envelopeOf, unmergedEditsOf } from "../../content/rows.ts";
import type { UnmergedEdit } from "../../content/schemas.ts";
import { withTagCounts } from "../../derived/tag-counts.ts";
import { hintsOf, type NoteBody, type NoteRow, readBody } from "../../notes/rows.ts";
import { storeEnvelope, storeUnmergedEdits } from "./envelopes.ts";

/** What an import replaces in a protected note, and its Undo puts back. */
export interface EncryptedVersion extends Pick<NoteBody, "type" | "language"> {
  envelope: string;
  unmerged: UnmergedEdit[];
  updateTime: number;
}

export function readEncryptedVersion(sql: Sql, { id, updateTime }: NoteRow): EncryptedVersion {
  const { type, language } = readBody(sql, id);
  return { envelope: envelopeOf(sql, id), unmerged: unmergedEditsOf(sql, id), type, language, updateTime };
}

export function writeEncryptedVersion(transaction: Transaction, note: NoteRow, version: EncryptedVersion): void {
  const { sql, record } = transaction;
  const { envelope, unmerged, type, language, updateTime } = version;
  withTagCounts(sql, note, () => {
    const clock = record("note", note.uid, hintsOf(note));
    sql.run("UPDATE notes SET update_time = ?, type = ?, language = ?, clock = ? WHERE id = ?", [
      updateTime,
      type,
      language,
      clock,
      note.id,
    ]);
    storeEnvelope(transaction, note, envelope);
  });
  storeUnmergedEdits(sql, note.id, unmerged);
}
