import { z } from "zod";
import { CollectionQuery, GroupList, NotePage } from "../notes.ts";
import type { RouteTable } from "./spec.ts";

export const ParentQuery = CollectionQuery.extend({ parent: z.string().optional() });

export const COLLECTION_ROUTES = {
  "GET memos/{id}/children": {
    access: "guest",
    query: CollectionQuery,
    reply: NotePage,
  },
  "GET collection": {
    access: "reader",
    query: ParentQuery,
    reply: NotePage,
  },
  "GET collection:groups": {
    query: ParentQuery.required({ groupBy: true }),
    reply: GroupList,
  },
} satisfies RouteTable;
