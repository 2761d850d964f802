import { z } from "zod";
import { Note } from "../notes.ts";
import { BooleanParam, Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const TRASH_ROUTES = {
  "DELETE memos/{id}": {
    query: z.object({ erase: BooleanParam.optional() }),
    reply: Empty,
  },
  "POST memos/{id}:undelete": {
    reply: Note,
  },
  "DELETE trash": {
    reply: Empty,
  },
} satisfies RouteTable;
