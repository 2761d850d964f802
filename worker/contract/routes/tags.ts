import { z } from "zod";
import { Job, JobQuery } from "../jobs.ts";
import { MAX_FILTER_LENGTH, MAX_QUERY_LENGTH } from "../limits.ts";
import { RemovalPreview, RenamedSearch, TagInput, TagList } from "../tags.ts";
import { BooleanParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

const RenameInput = z.object({ from: TagInput, to: TagInput });

export const TAG_ROUTES = {
  "GET tags": {
    description: "Lists the caller's tags, each with its stored count of notes.",
    reply: TagList,
  },
  "POST tags:rename": {
    description:
      "Starts a [job](docs/contributors/api.md#jobs) that renames a tag, in the archive and the trash too, and in " +
      "views and saved searches. Case matters, and each note's `updateTime` stays.",
    query: JobQuery,
    body: RenameInput,
    reply: Job,
  },
  "GET tags:previewRename": {
    description: "Returns a search `q` and a `filter` as they have to read after a tag is renamed.",
    query: RenameInput.extend({
      q: z.string().max(MAX_QUERY_LENGTH).default(""),
      filter: z.string().max(MAX_FILTER_LENGTH).default(""),
    }),
    reply: RenamedSearch,
  },
  "POST tags:remove": {
    description:
      "Starts a [job](docs/contributors/api.md#jobs) that removes a tag. On a line with other text, only the `#` " +
      "goes. With `keepWords: false`, a tag that ends such a line goes whole.",
    query: JobQuery,
    body: z.object({ tag: TagInput, keepWords: z.boolean().default(true) }),
    reply: Job,
  },
  "GET tags:previewRemove": {
    description: "Counts the notes that removing a tag would change, and shows up to 6 lines before and after.",
    query: z.object({ tag: TagInput, keepWords: BooleanParam.default(true) }),
    reply: RemovalPreview,
  },
} satisfies RouteTable;
