import { z } from "zod";
import { Note, NoteInput, NotePage } from "../notes.ts";
import { OptionalId, PageQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const COMMENT_ROUTES = {
  "GET memos/{id}/comments": {
    description: "Lists a note's comments, newest first. The note itself counts them in `commentCount`.",
    access: "reader",
    query: PageQuery,
    reply: NotePage,
  },
  "POST memos/{id}/comments": {
    description:
      "Adds a comment, whose id `commentId` may choose. A comment is a note with a `parent`, so `memos/{id}` " +
      "reads, edits and deletes it. A comment on a comment joins the note's one thread.\n\n" +
      "A comment's `visibility` is the narrower of its note's and its own. Its own starts as the note's, or as " +
      "`PROTECTED` if public access is off or the request says so. Only the comment's author can change it, and " +
      "`PRIVATE` leaves the comment to them and the note's author.",
    query: z.object({ commentId: OptionalId }),
    body: NoteInput,
    reply: Note,
  },
} satisfies RouteTable;
