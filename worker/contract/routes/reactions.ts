import { z } from "zod";
import { ReactionType } from "../instance-settings.ts";
import { Reaction, ReactionList } from "../reactions.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const REACTION_ROUTES = {
  "GET memos/{id}/reactions": {
    description: "Lists the reactions to a note.",
    access: "reader",
    reply: ReactionList,
  },
  "POST memos/{id}/reactions": {
    description:
      "Adds a reaction, or returns the same one if the caller has given it already. One person may give a note 20 " +
      "reactions.",
    body: z.object({ reaction: z.object({ reactionType: ReactionType }) }),
    reply: Reaction,
  },
  "DELETE memos/{id}/reactions/{reaction}": {
    description: "Removes one of the caller's reactions. An admin may remove anyone's.",
    reply: Empty,
  },
} satisfies RouteTable;
