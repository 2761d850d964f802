import { Note } from "../notes.ts";
import { Revision, RevisionListQuery, RevisionPage } from "../revisions.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const REVISION_ROUTES = {
  "GET memos/{id}/revisions": {
    query: RevisionListQuery,
    reply: RevisionPage,
  },
  "GET memos/{id}/revisions/{revision}": {
    reply: Revision,
  },
  "DELETE memos/{id}/revisions/{revision}": {
    reply: Empty,
  },
  "POST memos/{id}/revisions/{revision}:restore": {
    reply: Note,
  },
} satisfies RouteTable;
