import { z } from "zod";
import { BatchInput, BatchResult, Note, NoteInput, NoteListQuery, NotePage } from "../notes.ts";
import { MaskQuery, OptionalId } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const NOTE_ROUTES = {
  "GET memos": {
    description:
      "Lists notes, a [page](docs/contributors/api.md#paging) at a time. [Lists of " +
      "notes](docs/contributors/api.md#lists-of-notes) explains the parameters. The timeline lists a folder only " +
      "for a search of words or attributes.",
    access: "reader",
    query: NoteListQuery,
    reply: NotePage,
  },
  "POST memos": {
    description:
      "Creates a note. `memoId` chooses its id, `fileUnder` a parent, and `template` a template. Its `content` " +
      "may have 5 MB, its `title` 1,000 characters and its `frontMatter` 65,536.",
    query: z.object({ memoId: OptionalId, fileUnder: z.string().optional(), template: z.string().optional() }),
    body: NoteInput,
    reply: Note,
  },
  "GET memos/{id}": {
    description:
      "Returns a note. A note in the trash is 404.\n\n" +
      "A note of the type `CODE` has a `language`. [Drawings](docs/users/drawings.md) and [mind maps, relation " +
      "maps and web pages](docs/users/visual-notes.md) have pages of their own. An imported note has a " +
      "`sourcePath`, and may have `frontMatter`, which is the YAML that could not become attributes.",
    access: "guest",
    reply: Note,
  },
  "PATCH memos/{id}": {
    description:
      "Sets the fields that `updateMask` names, or else those in the body. A field that is in the mask but not in " +
      "the body is cleared, except `content`, for which that is a 400. A stale `etag` is 409. Edits that share an " +
      "`editSession`, which is any id, make one revision.\n\n" +
      "`updateTime` follows edits of `content`, `title`, `location` and `attachments`, unless the request gives " +
      "it. `attributes`, `placements` and `hasChildren` are set through their own routes, which leave the `etag` " +
      "alone.\n\n" +
      "Changing the text or title of a read-only note is a 400 with code 9. A change of `type` to or from " +
      "`DRAWING` that does not fit the content is a 400 too.",
    query: MaskQuery.extend({ editSession: OptionalId }),
    body: NoteInput,
    reply: Note,
  },
  "POST memos/{id}:setTask": {
    description:
      "Ticks or unticks the task at `index`. With `text`, it takes the nearest task that has that text, and " +
      "answers 409 if there is none.",
    body: z.object({ index: z.int().min(0), text: z.string().optional(), checked: z.boolean() }),
    reply: Note,
  },
  "POST memos:batch": {
    description:
      "Applies one action to up to 100 notes, and returns the names of those that changed. `REDELETE` undoes an " +
      "`UNDELETE`.",
    body: BatchInput,
    reply: BatchResult,
  },
} satisfies RouteTable;
