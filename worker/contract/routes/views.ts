import { z } from "zod";
import { View, ViewInput } from "../views.ts";
import { BooleanParam, Empty, MaskQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

const CreateQuery = z.object({ validateOnly: BooleanParam.optional() });
const ViewPatch = ViewInput.partial();

export const VIEW_ROUTES = {
  "GET users/{username}/views": {
    description: "Lists the caller's views, which are saved filters.",
    reply: z.object({ memoViews: z.array(View) }),
  },
  "POST users/{username}/views": {
    description:
      "Saves a view, or only checks it if `validateOnly` is set. Its `orderBy` is `create_time asc`, " +
      "`update_time` or `relevance`.",
    query: CreateQuery,
    body: ViewInput,
    reply: View,
  },
  "GET users/{username}/views/{id}": {
    description: "Returns a view.",
    reply: View,
  },
  "PATCH users/{username}/views/{id}": {
    description: "Changes a view.",
    query: MaskQuery,
    body: ViewPatch,
    reply: View,
  },
  "DELETE users/{username}/views/{id}": {
    description: "Deletes a view.",
    reply: Empty,
  },
  "GET users/{username}/shortcuts": {
    description: "Lists the caller's views under Memos' earlier name for them, which is shortcuts.",
    reply: z.object({ shortcuts: z.array(View) }),
  },
  "POST users/{username}/shortcuts": {
    description: "Saves a view under its earlier name.",
    query: CreateQuery,
    body: ViewInput,
    reply: View,
  },
  "GET users/{username}/shortcuts/{id}": {
    description: "Returns a view under its earlier name.",
    reply: View,
  },
  "PATCH users/{username}/shortcuts/{id}": {
    description: "Changes a view under its earlier name.",
    query: MaskQuery,
    body: ViewPatch,
    reply: View,
  },
  "DELETE users/{username}/shortcuts/{id}": {
    description: "Deletes a view under its earlier name.",
    reply: Empty,
  },
} satisfies RouteTable;
