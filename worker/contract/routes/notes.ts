import { z } from "zod";
import { BatchInput, BatchResult, Note, NoteInput, NoteListQuery, NotePage } from "../notes.ts";
import { MaskQuery, OptionalId } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const NOTE_ROUTES = {
  "GET memos": {
    access: "reader",
    query: NoteListQuery,
    reply: NotePage,
  },
  "POST memos": {
    query: z.object({ memoId: OptionalId, fileUnder: z.string().optional(), template: z.string().optional() }),
    body: NoteInput,
    reply: Note,
  },
  "GET memos/{id}": {
    access: "guest",
    reply: Note,
  },
  "PATCH memos/{id}": {
    query: MaskQuery.extend({ editSession: OptionalId }),
    body: NoteInput,
    reply: Note,
  },
  "POST memos/{id}:setTask": {
    body: z.object({ index: z.int().min(0), text: z.string().optional(), checked: z.boolean() }),
    reply: Note,
  },
  "POST memos:batch": {
    body: BatchInput,
    reply: BatchResult,
  },
} satisfies RouteTable;
