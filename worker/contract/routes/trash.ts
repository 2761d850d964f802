import { z } from "zod";
import { Note } from "../notes.ts";
import { BooleanParam, Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const TRASH_ROUTES = {
  "DELETE memos/{id}": {
    description:
      "Moves a note to the trash for 30 days, with the notes that are filed only below it. `erase=true` erases " +
      "them for good, except those that are also filed under another note in the trash.",
    query: z.object({ erase: BooleanParam.optional() }),
    reply: Empty,
  },
  "POST memos/{id}:undelete": {
    description:
      "Puts a note back in the timeline or the archive, with the notes that it took along. If it would be out of " +
      "the tree, it also gets a placement at the top, which goes when its parent is restored.",
    reply: Note,
  },
  "DELETE trash": {
    description: "Erases every note and attachment in the caller's trash.",
    reply: Empty,
  },
} satisfies RouteTable;
