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
    access: "reader",
    query: PageQuery,
    reply: RelationPage,
  },
  "PATCH memos/{id}/relations": {
    body: z.object({ relations: RelationsInput.default([]) }),
    reply: Empty,
  },
  "GET memos/{id}/backlinks": {
    query: PageQuery,
    reply: BacklinkPage,
  },
  "GET memos/{id}/similar": {
    reply: NoteRefList,
  },
  "GET memos/{id}/neighbours": {
    reply: Neighbourhood,
  },
  "POST links:resolve": {
    access: "guest",
    body: z.object({
      targets: z.array(z.string().max(MAX_QUERY_LENGTH)).max(MAX_PAGE_SIZE),
      /** The user in whose note the links stand, if that is not the caller. */
      creator: z.string().optional(),
    }),
    reply: Resolved,
  },
  "GET links:suggest": {
    query: z.object({ q: z.string().max(MAX_QUERY_LENGTH).default("") }),
    reply: TargetList,
  },
} satisfies RouteTable;
