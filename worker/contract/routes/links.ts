import { z } from "zod";
import { MAX_PAGE_SIZE, MAX_QUERY_LENGTH } from "../limits.ts";
import {
  BacklinkPage,
  Neighbourhood,
  NoteRefList,
  RelationPage,
  RelationsInput,
  Resolved,
  TargetList,
} from "../relations.ts";
import { Empty, PageQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const LINK_ROUTES = {
  "GET memos/{id}/relations": {
    description:
      "Lists every link and relation of a note, in both directions, as what Memos calls a `REFERENCE`. A note's " +
      "own field `relations` has only up to 100 links in each direction, and 100 comments.",
    access: "reader",
    query: PageQuery,
    reply: RelationPage,
  },
  "PATCH memos/{id}/relations": {
    description: "Replaces the note's relations whose key is `reference`. Links in the text and other relations stay.",
    body: z.object({ relations: RelationsInput.default([]) }),
    reply: Empty,
  },
  "GET memos/{id}/backlinks": {
    description: "Lists the notes that link to a note, each with the text around the link or the key of the relation.",
    query: PageQuery,
    reply: BacklinkPage,
  },
  "GET memos/{id}/similar": {
    description: "Lists the notes that share the most rare words with a note.",
    reply: NoteRefList,
  },
  "GET memos/{id}/neighbours": {
    description: "Returns the notes within two steps of a note, along links and the tree, and the edges between them.",
    reply: Neighbourhood,
  },
  "POST links:resolve": {
    description:
      'Finds the notes that up to 1,000 link targets lead to. The name is `""` for a target that leads nowhere. A ' +
      "title is sought among the notes of `creator`, who is the caller by default.",
    access: "guest",
    body: z.object({
      targets: z.array(z.string().max(MAX_QUERY_LENGTH)).max(MAX_PAGE_SIZE),
      /** The user in whose note the links stand, if that is not the caller. */
      creator: z.string().optional(),
    }),
    reply: Resolved,
  },
  "GET links:suggest": {
    description: "Suggests notes for a link that starts with `q`. A note has a `parentLabel` where labels are alike.",
    query: z.object({ q: z.string().max(MAX_QUERY_LENGTH).default("") }),
    reply: TargetList,
  },
} satisfies RouteTable;
