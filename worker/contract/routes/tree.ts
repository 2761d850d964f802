import { z } from "zod";
import { BatchResult, Note, NoteInput } from "../notes.ts";
import { PathList, Placement, PlacementInput, PlacementList, SortInput } from "../tree.ts";
import { Empty, MaskQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const TREE_ROUTES = {
  "GET memos/{id}/placements": {
    reply: PlacementList,
  },
  "POST memos/{id}/placements": {
    body: PlacementInput,
    reply: Placement,
  },
  "PATCH memos/{id}/placements/{placement}": {
    query: MaskQuery,
    body: PlacementInput,
    reply: Placement,
  },
  "DELETE memos/{id}/placements/{placement}": {
    reply: Empty,
  },
  "GET memos/{id}/paths": {
    access: "guest",
    reply: PathList,
  },
  "POST memos/{id}/children:sort": {
    body: SortInput,
    reply: BatchResult,
  },
  "POST memos/{id}:duplicate": {
    body: NoteInput.pick({ title: true }).extend({ placement: z.string().optional() }),
    reply: Note,
  },
} satisfies RouteTable;
