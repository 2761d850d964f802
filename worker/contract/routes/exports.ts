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
    description:
      "Streams an [archive](docs/contributors/archive.md) of everything, or of what `q`, `filter`, `state`, " +
      "`among` or `subtree` finds. `decrypt=true` writes protected notes in the clear. With `exportId`, it " +
      "exports the notes of that job, and reports its progress there.",
    takesCookie: true,
    query: ExportQuery,
  },
  "POST exports": {
    description:
      "Creates a job for an export of the notes that `names`, `q` or `filter` finds. The export starts when `GET " +
      "export` is called with the job's id as `exportId`.",
    body: z.object({
      names: z.array(z.string()).optional(),
      q: z.string().max(MAX_QUERY_LENGTH).optional(),
      filter: z.string().max(MAX_FILTER_LENGTH).optional(),
    }),
    reply: ExportJob,
  },
  "GET exports/{id}": {
    description:
      "Returns the progress of an export. An archive that is [not " +
      "whole](docs/operators/backups.md#incomplete-exports) ends as `DONE`, with an `error` and `incomplete`.",
    reply: ExportJob,
  },
  "POST exports/{id}:cancel": {
    description: "Stops an export.",
    reply: ExportJob,
  },
  "GET memos/{id}:export": {
    description:
      "Downloads one note as a Markdown file, or as a ZIP if it has attachments or stays encrypted. `decrypt` and " +
      "`exportId` are as for `GET export`.",
    takesCookie: true,
    query: DownloadQuery,
  },
} satisfies RouteTable;
