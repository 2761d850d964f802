import { z } from "zod";
import { CollectionQuery, GroupList, NotePage } from "../notes.ts";
import type { RouteTable } from "./spec.ts";

export const ParentQuery = CollectionQuery.extend({ parent: z.string().optional() });

export const COLLECTION_ROUTES = {
  "GET memos/{id}/children": {
    description:
      "Lists the notes that are filed under a note, in their order. The id may be `root`, for the top of the " +
      "tree. The parameters are those of `GET collection`.",
    access: "guest",
    query: CollectionQuery,
    reply: NotePage,
  },
  "GET collection": {
    description:
      "Lists the children of `parent`, or all notes if there is no `parent`. `q` narrows the list by a search. " +
      "`sortBy` is `title`, `create_time`, `update_time` or `#key`, and `descending` reverses the order. " +
      "`groupBy` with `group` keeps the notes whose label has that value, and `groupBy` alone keeps those that " +
      "have no value. `brief=true` leaves `content` and `relations` empty.",
    access: "reader",
    query: ParentQuery,
    reply: NotePage,
  },
  "GET collection:groups": {
    description: "Lists the first 50 values that the label `groupBy` has among the notes of a collection.",
    query: ParentQuery.required({ groupBy: true }),
    reply: GroupList,
  },
} satisfies RouteTable;
