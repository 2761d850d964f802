import { z } from "zod";
import { NoteRef } from "./attributes.ts";
import { MAX_ATTRIBUTES } from "./limits.ts";
import { enumInput } from "./wire.ts";

const End = z.object({ name: z.string(), snippet: z.string() });

/** Memos' form of a link between two notes, or from a comment to its note. */
export const Relation = z.object({ memo: End, relatedMemo: End, type: z.enum(["REFERENCE", "COMMENT"]) });
export type Relation = z.infer<typeof Relation>;

const Name = z.object({ name: z.string() }).optional();

export const RelationsInput = z
  .array(
    z.object({ relatedMemo: Name, related_memo: Name, type: enumInput(["REFERENCE", "COMMENT"], "TYPE_UNSPECIFIED") }),
  )
  .max(MAX_ATTRIBUTES);
export type RelationsInput = z.output<typeof RelationsInput>;

export const RelationPage = z.object({ relations: z.array(Relation), nextPageToken: z.string() });

/** `context` is the passage around the link, or else `key` is that of the relation. */
const Backlink = NoteRef.extend({ context: z.string(), key: z.string() });

export const BacklinkPage = z.object({ backlinks: z.array(Backlink), nextPageToken: z.string() });
export type BacklinkPage = z.infer<typeof BacklinkPage>;

export const NoteRefList = z.object({ notes: z.array(NoteRef) });
export type NoteRefList = z.infer<typeof NoteRefList>;

/** For each target that was asked for, its note's name, or `""`. */
export const Resolved = z.object({ names: z.array(z.string()) });
export type Resolved = z.infer<typeof Resolved>;

/** `target` is what a link to the note has to say. `parentLabel` tells apart notes that have the same label. */
export const TargetList = z.object({
  notes: z.array(NoteRef.extend({ target: z.string(), parentLabel: z.string().optional() })),
});
export type TargetList = z.infer<typeof TargetList>;

export const Neighbourhood = z.object({
  notes: z.array(NoteRef),
  edges: z.array(z.object({ from: z.string(), to: z.string(), kind: z.enum(["LINK", "CHILD"]) })),
});
export type Neighbourhood = z.infer<typeof Neighbourhood>;
