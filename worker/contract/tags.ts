import { z } from "zod";

export const Tag = z.object({
  /** The whole path, without `#`: `trip/japan`. */
  tag: z.string(),
  /** Notes in the timeline that carry this tag or one below it. */
  noteCount: z.int(),
});
export type Tag = z.infer<typeof Tag>;

export const TagList = z.object({ tags: z.array(Tag) });
export type TagList = z.infer<typeof TagList>;
