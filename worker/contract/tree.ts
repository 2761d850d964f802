import { z } from "zod";
import { NoteRef } from "./attributes.ts";
import { MAX_PREFIX_LENGTH } from "./limits.ts";
import { TextInput } from "./wire.ts";

export const Placement = z.object({
  name: z.string(),
  memo: z.string(),
  /** `memos/{id}` or `root`. */
  parent: z.string(),
  prefix: z.string(),
  /** Siblings sort by this, as strings. */
  position: z.string(),
});
export type Placement = z.infer<typeof Placement>;

export const PlacementList = z.object({ placements: z.array(Placement) });

export const Prefix = z.string().max(MAX_PREFIX_LENGTH).pipe(TextInput);

/** `before` and `after` name a sibling note. With none of the last three, the note goes to the end. */
export const PlacementInput = z
  .object({ parent: z.string(), prefix: Prefix, before: z.string(), after: z.string(), position: z.string().max(1000) })
  .partial();
export type PlacementInput = z.output<typeof PlacementInput>;

export const SortInput = z.union([
  z.object({ by: z.enum(["TITLE", "CREATE_TIME", "UPDATE_TIME"]), descending: z.boolean().default(false) }),
  z.object({ names: z.array(z.string()) }),
]);
export type SortInput = z.input<typeof SortInput>;

/** For each placement, the notes above it, topmost first. */
export const PathList = z.object({
  paths: z.array(z.object({ placement: Placement, ancestors: z.array(NoteRef) })),
});
export type PathList = z.infer<typeof PathList>;
