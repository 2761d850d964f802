import { z } from "zod";
import { Time } from "./wire.ts";

export const Reaction = z.object({
  name: z.string(),
  creator: z.string(),
  /** The note's name. */
  contentId: z.string(),
  reactionType: z.string(),
  createTime: Time,
});
export type Reaction = z.infer<typeof Reaction>;

export const ReactionList = z.object({ reactions: z.array(Reaction), nextPageToken: z.string() });
