import { Note } from "../notes.ts";
import { ConflictInput, ConflictList, SettleInput } from "../sync.ts";
import type { RouteTable } from "./spec.ts";

export const CONFLICT_ROUTES = {
  "GET memos/{id}/conflicts": {
    description:
      "Lists a note's conflicts that are not settled. Each side names its `device`, if that is known, and tells " +
      "whether it `isFromHere`. An overlap has both passages and the lines around them. It has `inNote` unless it " +
      "has been edited since.",
    reply: ConflictList,
  },
  "POST memos/{id}/conflicts": {
    description:
      "Records a conflict for an editor that has merged an overlap by itself. The three contents are kept in the " +
      "note's history, and the note is flagged. Its text stays as it is.",
    body: ConflictInput,
    reply: Note,
  },
  "POST memos/{id}/conflicts/{conflict}:settle": {
    description: "Settles a conflict with one choice for each overlap, and removes the flag.",
    body: SettleInput,
    reply: Note,
  },
} satisfies RouteTable;
