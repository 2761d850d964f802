import { Note } from "../notes.ts";
import { Revision, RevisionListQuery, RevisionPage } from "../revisions.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const REVISION_ROUTES = {
  "GET memos/{id}/revisions": {
    description:
      "Lists the earlier versions of a note, newest first. A page ends early at 4 MB. With `view=SUMMARY`, each " +
      "has `snippet`, `length` and, for a drawing, `elementCount` in place of `content`.",
    query: RevisionListQuery,
    reply: RevisionPage,
  },
  "GET memos/{id}/revisions/{revision}": {
    description: "Returns an earlier version of a note.",
    reply: Revision,
  },
  "DELETE memos/{id}/revisions/{revision}": {
    description:
      "Erases a revision on every device. This is a 400 while the revision is an original of an overlap that is " +
      "not settled.",
    reply: Empty,
  },
  "POST memos/{id}/revisions/{revision}:restore": {
    description:
      "Puts a revision's text back. The text that it replaces becomes a revision. Links that a rename has " +
      "rewritten since keep their present titles.",
    reply: Note,
  },
} satisfies RouteTable;
