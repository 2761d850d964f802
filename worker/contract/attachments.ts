import { z } from "zod";
import { MAX_ATTACHMENTS, MAX_FILENAME_LENGTH, MAX_FILTER_LENGTH } from "./limits.ts";
import { message } from "./message.ts";
import { encodeMessage } from "./stored-message.ts";
import { enumInput, IS_REQUIRED, PageQuery, TextInput, Time } from "./wire.ts";

export const Attachment = z.object({
  name: z.string(),
  createTime: Time,
  deleteTime: Time.optional(),
  filename: z.string(),
  content: z.literal(""),
  externalLink: z.string(),
  type: z.string(),
  /** Bytes. */
  size: z.string(),
  memo: z.string().optional(),
  protected: z.boolean().optional(),
  /** It is protected and cannot be read now. Its name and type are stand-ins. */
  locked: z.boolean().optional(),
});
export type Attachment = z.infer<typeof Attachment>;

export const Filename = z
  .string()
  .min(1, IS_REQUIRED)
  .max(MAX_FILENAME_LENGTH)
  .regex(
    /^(?![. ])[^/\\\p{Cc}]*(?<![. ])$/u,
    encodeMessage(
      message(
        "input.bad-filename",
        "may not hold a slash or a control character, or start or end with a dot or a space",
      ),
    ),
  )
  .pipe(TextInput);

export const AttachmentInput = z.object({
  filename: Filename,
  type: z.string().max(MAX_FILENAME_LENGTH).optional(),
  /** Base64. */
  content: z.string().default(""),
  memo: z.string().optional(),
  protected: z.boolean().optional(),
});

/** A note's attachments, in order. */
export const AttachmentRefs = z.array(z.object({ name: z.string() })).max(MAX_ATTACHMENTS);

export const AttachmentListQuery = PageQuery.extend({
  filter: z.string().max(MAX_FILTER_LENGTH).optional(),
  state: enumInput(["NORMAL", "DELETED"], "STATE_UNSPECIFIED").optional(),
});

export const AttachmentPage = z.object({ attachments: z.array(Attachment), nextPageToken: z.string() });
export type AttachmentPage = z.infer<typeof AttachmentPage>;

/** Bytes of an upload that is under way. */
export const UploadProgress = z.object({ done: z.number(), total: z.number() });
export type UploadProgress = z.infer<typeof UploadProgress>;
