import { z } from "zod";
import { BooleanParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const EventQuery = z.object({ changes: BooleanParam.optional() });

export const EVENT_ROUTES = {
  "GET sse": {
    description:
      "Streams server-sent events, with a heartbeat every 30 seconds. An event is `data: {type, name, parent?}`, " +
      "and reaches those who can read the note, or could until then. The types are `memo.created`, " +
      "`memo.updated`, `memo.deleted`, `memo.comment.created`, `reaction.upserted` and `reaction.deleted`.\n\n" +
      "With `changes=true`, the stream has batches of the change log in their place: `{device, after, upTo, " +
      "changes: [{entity, id, erased}]}`. Nothing is replayed, so a client whose last `upTo` is not the next " +
      "`after` has missed something.",
    only: "server",
    query: EventQuery,
  },
} satisfies RouteTable;
