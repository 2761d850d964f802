import { z } from "zod";
import { AttributeInput, AttributeKey, ChoiceRename } from "../../../contract/attributes.ts";
import { MAX_ATTRIBUTES } from "../../../contract/limits.ts";
import { TagInput } from "../../../contract/tags.ts";
import { Id } from "../../../contract/wire.ts";
import { listOf } from "../../kernel/entities/schemas.ts";
import type { ContentValues } from "../note-fields.ts";
import { MAX_PLAIN_BYTES } from "./envelope.ts";

/* The fields in which sync and archives carry what is encrypted, and what that holds. */

/** Whether it decrypts is seen only on an unlocked device. Empty, there is none. */
export const Envelope = z.string().max(1.5 * MAX_PLAIN_BYTES);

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

export const Attributes = listOf(AttributeInput.extend({ uid: Id }));

/** What the envelope of a note or a revision holds. */
export interface Contents extends ContentValues {
  attributes: z.output<typeof Attributes>;
}
