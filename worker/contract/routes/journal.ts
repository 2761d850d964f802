import { z } from "zod";
import { Note } from "../notes.ts";
import { TimeZoneParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const JOURNAL_ROUTES = {
  "GET journal/{date}": {
    reply: Note,
  },
  "POST journal/{date}": {
    query: z.object({ timeZone: TimeZoneParam.optional() }),
    reply: Note,
  },
} satisfies RouteTable;
