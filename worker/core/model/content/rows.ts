import { embeddedIds } from "../../../contract/files.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { embedsOf } from "./envelope.ts";
import type { UnmergedEdit } from "./schemas.ts";

export const isPlain = (version: string) => version.startsWith("{");
export const hasPlainText = ({ base, edit }: UnmergedEdit) => isPlain(base) || isPlain(edit);

/** Empty if the note is not protected. */
export const envelopeOf = (sql: Sql, noteId: number) =>
  sql.get<{ envelope: string }>("SELECT envelope FROM note_envelopes WHERE note_id = ?", [noteId])?.envelope ?? "";

export function unmergedEditsOf(sql: Sql, noteId: number): UnmergedEdit[] {
  const rows = sql.all<Pick<UnmergedEdit, "uid" | "base" | "edit"> & Writers & { searchRename: string | null }>(
    `SELECT uid, base, edit, writer, other_writer AS otherWriter, search_rename AS searchRename
     FROM unmerged_edits WHERE note_id = ? ORDER BY rowid`,
    [noteId],
  );
  return rows.map(({ writer, otherWriter, searchRename, ...edit }) => ({
    ...edit,
    ...knownWriters({ writer, otherWriter }),
    ...(searchRename ? { searchRename: JSON.parse(searchRename) } : {}),
  }));
}

type Writers = Partial<Record<"writer" | "otherWriter", string | null>>;

/** One that is not known is left out, so that the edit equals its copy in JSON. */
export const knownWriters = ({ writer, otherWriter }: Writers) => ({
  ...(writer ? { writer } : {}),
  ...(otherWriter ? { otherWriter } : {}),
});

/** The ids of the attachments that a protected note shows, or will show once its waiting edits are merged. */
export function protectedEmbedsOf(sql: Sql, noteId: number): string[] {
  const versions = [envelopeOf(sql, noteId), ...unmergedEditsOf(sql, noteId).map(({ edit }) => edit)];
  return [
    ...new Set(versions.flatMap((version) => (isPlain(version) ? [...embeddedIds(version)] : embedsOf(version)))),
  ];
}
