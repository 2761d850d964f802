import { z } from "zod";
import { Activity, Note, NotePage, SearchQuery, Suggestion } from "../notes.ts";
import { TimeZoneParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const SEARCH_ROUTES = {
  "GET search": {
    description:
      "Lists notes as `GET memos` does, narrowed by the search `q`. The [user guide](docs/users/guide.md#find) " +
      "gives the syntax, and whatever is not syntax is text. A query may have 2,000 characters, and 32 terms that " +
      "ask for a label, a relation or a place in the tree. A search that runs for 10 seconds is ended with a 400. " +
      "Other requests are answered meanwhile.",
    access: "reader",
    query: SearchQuery,
    reply: NotePage,
  },
  "GET search:suggest": {
    description:
      "Returns the query with its typos mended, if the query finds nothing and the mended one finds something. " +
      "Otherwise the suggestion is empty.",
    query: SearchQuery,
    reply: Suggestion,
  },
  "GET memos:random": {
    description: "Returns a random note of the caller's timeline.",
    reply: Note,
  },
  "GET activity": {
    description: "Counts the notes of the caller's timeline for each day of a `month`, such as `2026-03`.",
    query: z.object({
      month: z.string().regex(/^\d{4}-(0[1-9]|1[0-2])$/, "must be a month, such as 2026-03"),
      timeZone: TimeZoneParam.optional(),
    }),
    reply: Activity,
  },
} satisfies RouteTable;
