import { z } from "zod";
import { Activity, Note, NotePage, SearchQuery, Suggestion } from "../notes.ts";
import { TimeZoneParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const SEARCH_ROUTES = {
  "GET search": {
    access: "reader",
    query: SearchQuery,
    reply: NotePage,
  },
  "GET search:suggest": {
    query: SearchQuery,
    reply: Suggestion,
  },
  "GET memos:random": {
    reply: Note,
  },
  "GET activity": {
    query: z.object({
      month: z.string().regex(/^\d{4}-(0[1-9]|1[0-2])$/, "must be a month, such as 2026-03"),
      timeZone: TimeZoneParam.optional(),
    }),
    reply: Activity,
  },
} satisfies RouteTable;
