import { z } from "zod";
import { BooleanParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const EventQuery = z.object({ changes: BooleanParam.optional() });

export const EVENT_ROUTES = {
  "GET sse": {
    only: "server",
    query: EventQuery,
  },
} satisfies RouteTable;
