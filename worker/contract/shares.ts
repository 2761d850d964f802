import { z } from "zod";
import { NoteRef } from "./attributes.ts";
import { Time, TimeInput } from "./wire.ts";

/** A link that lets anyone who has it read one note. The last part of its name is the token. */
export const Share = z.object({
  name: z.string(),
  createTime: Time,
  expireTime: Time.optional(),
  /** It opens the notes that are filed below as well. */
  subtree: z.boolean(),
  /** It is off until its owner turns it on again. */
  paused: z.boolean().optional(),
});
export type Share = z.infer<typeof Share>;

export const ShareInput = z.object({ expireTime: TimeInput.optional(), subtree: z.boolean().default(false) });

export const ShareList = z.object({
  memoShares: z.array(Share),
  /** The notes above this one that have a link which opens it too, if there are any. */
  openedThrough: z.array(NoteRef).optional(),
});
export type ShareList = z.infer<typeof ShareList>;
