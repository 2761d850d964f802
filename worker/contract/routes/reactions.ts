import { z } from "zod";
import { ReactionType } from "../instance-settings.ts";
import { Reaction, ReactionList } from "../reactions.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const REACTION_ROUTES = {
  "GET memos/{id}/reactions": {
    access: "reader",
    reply: ReactionList,
  },
  "POST memos/{id}/reactions": {
    body: z.object({ reaction: z.object({ reactionType: ReactionType }) }),
    reply: Reaction,
  },
  "DELETE memos/{id}/reactions/{reaction}": {
    reply: Empty,
  },
} satisfies RouteTable;
