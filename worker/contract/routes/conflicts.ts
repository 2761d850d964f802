import { Note } from "../notes.ts";
import { ConflictInput, ConflictList, SettleInput } from "../sync.ts";
import type { RouteTable } from "./spec.ts";

export const CONFLICT_ROUTES = {
  "GET memos/{id}/conflicts": {
    reply: ConflictList,
  },
  "POST memos/{id}/conflicts": {
    body: ConflictInput,
    reply: Note,
  },
  "POST memos/{id}/conflicts/{conflict}:settle": {
    body: SettleInput,
    reply: Note,
  },
} satisfies RouteTable;
