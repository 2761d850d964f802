import { z } from "zod";
import { MAX_FILTER_LENGTH, MAX_QUERY_LENGTH } from "../limits.ts";
import { SearchQuery } from "../notes.ts";
import { ExportJob } from "../transfer.ts";
import { BooleanParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const DownloadQuery = z.object({ decrypt: BooleanParam.optional(), exportId: z.string().optional() });

export const ExportQuery = SearchQuery.pick({ q: true, filter: true, state: true, among: true, timeZone: true }).extend(
  {
    ...DownloadQuery.shape,
    subtree: z.string().optional(),
  },
);

export const EXPORT_ROUTES = {
  "GET export": {
    takesCookie: true,
    query: ExportQuery,
  },
  "POST exports": {
    body: z.object({
      names: z.array(z.string()).optional(),
      q: z.string().max(MAX_QUERY_LENGTH).optional(),
      filter: z.string().max(MAX_FILTER_LENGTH).optional(),
    }),
    reply: ExportJob,
  },
  "GET exports/{id}": {
    reply: ExportJob,
  },
  "POST exports/{id}:cancel": {
    reply: ExportJob,
  },
  "GET memos/{id}:export": {
    takesCookie: true,
    query: DownloadQuery,
  },
} satisfies RouteTable;
