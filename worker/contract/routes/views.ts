import { z } from "zod";
import { View, ViewInput } from "../views.ts";
import { BooleanParam, Empty, MaskQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

const CreateQuery = z.object({ validateOnly: BooleanParam.optional() });
const ViewPatch = ViewInput.partial();

export const VIEW_ROUTES = {
  "GET users/{username}/views": {
    reply: z.object({ memoViews: z.array(View) }),
  },
  "POST users/{username}/views": {
    query: CreateQuery,
    body: ViewInput,
    reply: View,
  },
  "GET users/{username}/views/{id}": {
    reply: View,
  },
  "PATCH users/{username}/views/{id}": {
    query: MaskQuery,
    body: ViewPatch,
    reply: View,
  },
  "DELETE users/{username}/views/{id}": {
    reply: Empty,
  },
  "GET users/{username}/shortcuts": {
    reply: z.object({ shortcuts: z.array(View) }),
  },
  "POST users/{username}/shortcuts": {
    query: CreateQuery,
    body: ViewInput,
    reply: View,
  },
  "GET users/{username}/shortcuts/{id}": {
    reply: View,
  },
  "PATCH users/{username}/shortcuts/{id}": {
    query: MaskQuery,
    body: ViewPatch,
    reply: View,
  },
  "DELETE users/{username}/shortcuts/{id}": {
    reply: Empty,
  },
} satisfies RouteTable;
