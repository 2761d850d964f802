import { z } from "zod";
import { Note, NoteInput, NotePage } from "../notes.ts";
import { OptionalId, PageQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const COMMENT_ROUTES = {
  "GET memos/{id}/comments": {
    access: "reader",
    query: PageQuery,
    reply: NotePage,
  },
  "POST memos/{id}/comments": {
    query: z.object({ commentId: OptionalId }),
    body: NoteInput,
    reply: Note,
  },
} satisfies RouteTable;
