import { z } from "zod";
import { Note } from "../notes.ts";
import { TimeZoneParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const JOURNAL_ROUTES = {
  "GET journal/{date}": {
    description:
      "Returns the journal's note for a date, or 404 if there is none yet. The date is a day such as " +
      "`2026-03-04`, a week such as `2026-W10`, a month such as `2026-03`, a year such as `2026`, or `all` for " +
      "the top of the journal.",
    reply: Note,
  },
  "POST journal/{date}": {
    description: "Returns the journal's note for a date, and creates it first if there is none.",
    query: z.object({ timeZone: TimeZoneParam.optional() }),
    reply: Note,
  },
} satisfies RouteTable;
