import { z } from "zod";
import { AttributeKey, ChoiceRename } from "../../../contract/attributes.ts";
import { embeddedIds } from "../../../contract/files.ts";
import { MAX_ATTRIBUTES } from "../../../contract/limits.ts";
import { TagInput } from "../../../contract/tags.ts";
import { Id } from "../../../contract/wire.ts";
import { listOf } from "../../kernel/entities/schemas.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { Envelope, embedsOf } from "./envelope.ts";

/** `id` is the same for a rename and its undo. */
const SearchRename = z.object({
  id: Id,
  isUndo: z.boolean(),
  of: z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("tag"), from: TagInput, to: TagInput }),
    z.object({
      kind: z.literal("field"),
      from: AttributeKey,
      to: AttributeKey,
      choices: z.array(ChoiceRename).max(MAX_ATTRIBUTES),
    }),
  ]),
});
export type SearchRename = z.infer<typeof SearchRename>;

/**
 * An edit that a locked device could not merge, and the version that it began from, if that is known. Each is an envelope, or
 * the JSON itself if it was made before the note was protected.
 */
export const UnmergedEdits = listOf(
  z.object({
    uid: Id,
    base: Envelope,
    edit: Envelope,
    /** The ids of the replicas that made the edit and the version that it crossed. */
    writer: Id.optional(),
    otherWriter: Id.optional(),
    /** For a saved search, in place of an edit and its base. */
    searchRename: SearchRename.optional(),
  }),
);
export type UnmergedEdit = z.infer<typeof UnmergedEdits>[number];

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

export const isProtected = (sql: Sql, noteId: number) =>
  !!sql.get("SELECT 1 FROM notes WHERE id = ? AND is_protected = 1", [noteId]);
