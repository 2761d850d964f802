import { z } from "zod";
import { FetchFiles, LinkInput, RefusalList, SyncLog, SyncStatus } from "../sync.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const SYNC_ROUTES = {
  "GET sync": {
    only: "device",
    reply: SyncStatus,
  },
  "PATCH sync": {
    only: "device",
    body: z.object({ fetchFiles: FetchFiles }),
    reply: SyncStatus,
  },
  "POST sync:link": {
    only: "device",
    isSecret: true,
    body: LinkInput,
    reply: SyncStatus,
  },
  "POST sync:unlink": {
    only: "device",
    reply: SyncStatus,
  },
  "POST sync:run": {
    only: "device",
    body: z.object({ compare: z.boolean().optional() }),
    isBodyOptional: true,
    reply: SyncStatus,
  },
  "GET sync/log": {
    only: "device",
    reply: SyncLog,
  },
  "GET sync/refusals": {
    only: "device",
    reply: RefusalList,
  },
  "POST sync/refusals/{id}:withdraw": {
    only: "device",
    reply: Empty,
  },
} satisfies RouteTable;
