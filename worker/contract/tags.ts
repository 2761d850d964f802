import { z } from "zod";
import { MAX_TAG_LENGTH } from "./limits.ts";
import { isTagName } from "./markdown/tags.ts";
import { message } from "./message.ts";
import { encodeMessage } from "./stored-message.ts";

/** A tag's name, with or without its `#`. */
export const TagInput = z
  .string()
  .max(1000)
  .transform((name) => name.trim().replace(/^#/, ""))
  .pipe(z.string().max(MAX_TAG_LENGTH))
  .refine(
    isTagName,
    encodeMessage(
      message("input.bad-tag", "must be a tag's name: letters, digits, emoji, _, -, + or &, with / between levels"),
    ),
  );

export const Tag = z.object({
  /** The whole path, without `#`: `trip/japan`. */
  tag: z.string(),
  /** Notes in the timeline that carry this tag or one below it. */
  noteCount: z.int(),
});
export type Tag = z.infer<typeof Tag>;

export const TagList = z.object({ tags: z.array(Tag) });
export type TagList = z.infer<typeof TagList>;

/** A search as it has to read after a tag's rename, to find the same notes. */
export const RenamedSearch = z.object({ q: z.string(), filter: z.string() });
export type RenamedSearch = z.infer<typeof RenamedSearch>;

export const RemovalPreview = z.object({
  /** The notes that would change, in the archive and the trash too. */
  noteCount: z.int(),
  /** Some of their lines. */
  lines: z.array(z.object({ before: z.string(), after: z.string() })),
});
export type RemovalPreview = z.infer<typeof RemovalPreview>;
