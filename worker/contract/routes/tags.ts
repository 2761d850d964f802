import { z } from "zod";
import { Job, JobQuery } from "../jobs.ts";
import { MAX_FILTER_LENGTH, MAX_QUERY_LENGTH } from "../limits.ts";
import { RemovalPreview, RenamedSearch, TagInput, TagList } from "../tags.ts";
import { BooleanParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

const RenameInput = z.object({ from: TagInput, to: TagInput });

export const TAG_ROUTES = {
  "GET tags": {
    reply: TagList,
  },
  "POST tags:rename": {
    query: JobQuery,
    body: RenameInput,
    reply: Job,
  },
  "GET tags:previewRename": {
    query: RenameInput.extend({
      q: z.string().max(MAX_QUERY_LENGTH).default(""),
      filter: z.string().max(MAX_FILTER_LENGTH).default(""),
    }),
    reply: RenamedSearch,
  },
  "POST tags:remove": {
    query: JobQuery,
    body: z.object({ tag: TagInput, keepWords: z.boolean().default(true) }),
    reply: Job,
  },
  "GET tags:previewRemove": {
    query: z.object({ tag: TagInput, keepWords: BooleanParam.default(true) }),
    reply: RemovalPreview,
  },
} satisfies RouteTable;
