import type { Sql } from "../../../kernel/sql/sql.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { encryptedFieldsOf, storedTextsOf } from "../../content/records.ts";
import { envelopeOf, unmergedEditsOf } from "../../content/rows.ts";
import type { UnmergedEdit } from "../../content/schemas.ts";
import { withTagCounts } from "../../derived/tag-counts.ts";
import { hintsOf, type NoteBody, type NoteRow, readBody } from "../../notes/rows.ts";
import { insertRevision, keepRevision } from "../../revisions/keep.ts";
import { isInHistory } from "../../revisions/rows.ts";
import { storeEnvelope, storeUnmergedEdits } from "./envelopes.ts";

/** What an import replaces in a protected note, and its Undo puts back. */
export interface EncryptedVersion extends Pick<NoteBody, "type" | "language"> {
  envelope: string;
  unmerged: UnmergedEdit[];
  updateTime: number;
}

/** Tells it from a plain version, among those that were kept for Undo. */
export const isEncryptedVersion = (version: object): version is EncryptedVersion => "unmerged" in version;

/** A protected note as an archive has it. */
type ArchivedVersion = Partial<EncryptedVersion>;

/** Whether the note has this version, now or in its history. */
export function hasVersion(sql: Sql, note: NoteRow, { envelope = "" }: ArchivedVersion): boolean {
  if (envelope === encryptedFieldsOf(sql, note).envelope) return true;
  return isInHistory(sql, note.id, { title: "", content: "", envelope });
}

/**
 * Protects the note, if it was not. Its text goes to the history, and its unmerged edits stay. Gives the version that it had, unless
 * that was plain.
 */
export function replaceWithVersion(
  transaction: Transaction,
  note: NoteRow,
  version: ArchivedVersion,
): EncryptedVersion | undefined {
  const { sql } = transaction;
  const { envelope = "", unmerged = [], type = "MARKDOWN", language = "", updateTime = 0 } = version;
  keepRevision(transaction, note, readBody(sql, note.id), { forGood: true });
  const before = note.isProtected ? readEncryptedVersion(sql, note) : undefined;
  const allEdits = [...(before?.unmerged ?? []), ...unmerged];
  const edits = new Map(allEdits.map((edit) => [edit.uid, edit]));
  writeEncryptedVersion(transaction, note, { envelope, unmerged: [...edits.values()], type, language, updateTime });
  return before;
}

/** Each of its unmerged edits becomes a revision too. */
export function addVersionToHistory(transaction: Transaction, note: NoteRow, version: ArchivedVersion): void {
  const { envelope = "", unmerged = [], updateTime = 0 } = version;
  const times = { createTime: updateTime, endTime: note.updateTime, reviewTime: null };
  for (const text of storedTextsOf({ envelope, unmerged })) {
    insertRevision(transaction, note.id, { uid: transaction.newId(), ...text, ...times });
  }
}

function readEncryptedVersion(sql: Sql, { id, updateTime }: NoteRow): EncryptedVersion {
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
