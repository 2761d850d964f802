import { z } from "zod";
import { BatchResult, Note, NoteInput } from "../notes.ts";
import { PathList, Placement, PlacementInput, PlacementList, SortInput } from "../tree.ts";
import { Empty, MaskQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const TREE_ROUTES = {
  "GET memos/{id}/placements": {
    description: "Lists the places where a note is filed.",
    reply: PlacementList,
  },
  "POST memos/{id}/placements": {
    description:
      "Files a note under a `parent`, which is `memos/{id}` or `root`. To choose its place there, name a sibling " +
      "note as `before` or `after`, or give a `position` that it had earlier. A cycle is 400, and filing it under " +
      "the same parent again is 409.",
    body: PlacementInput,
    reply: Placement,
  },
  "PATCH memos/{id}/placements/{placement}": {
    description: "Moves a placement, which keeps its name. The body is as for creating one.",
    query: MaskQuery,
    body: PlacementInput,
    reply: Placement,
  },
  "DELETE memos/{id}/placements/{placement}": {
    description: "Takes the note out of one place.",
    reply: Empty,
  },
  "GET memos/{id}/paths": {
    description: "Lists the ancestors of each of a note's placements, up to 100 deep.",
    access: "guest",
    reply: PathList,
  },
  "POST memos/{id}/children:sort": {
    description:
      "Sorts a note's children `by` a field, or puts them in the order of `names`. It returns their names in the " +
      "order that they had before.",
    body: SortInput,
    reply: BatchResult,
  },
  "POST memos/{id}:duplicate": {
    description:
      "Copies a note with the notes below it, up to 2,000 in all, and returns the copy. The copy is filed after " +
      "the given `placement`.",
    body: NoteInput.pick({ title: true }).extend({ placement: z.string().optional() }),
    reply: Note,
  },
} satisfies RouteTable;
