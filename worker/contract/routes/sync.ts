import { z } from "zod";
import { FetchFiles, LinkInput, RefusalList, SyncLog, SyncStatus } from "../sync.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const SYNC_ROUTES = {
  "GET sync": {
    description:
      "Returns the state of the device's [sync](docs/users/sync.md). `lockedCount` counts the changes of " +
      "protected notes that wait for this device to be unlocked. `lastErrorReason` is one of the reasons that " +
      "`POST sync:link` lists.",
    only: "device",
    reply: SyncStatus,
  },
  "PATCH sync": {
    description: "Chooses whether the device fetches all files, or only those that are opened.",
    only: "device",
    body: z.object({ fetchFiles: FetchFiles }),
    reply: SyncStatus,
  },
  "POST sync:link": {
    description:
      "Links the device to a server. Send either `username` and `password`, with a `totpCode` if two-step sign-in " +
      "is on, or a `token`. The first round then runs by itself.\n\n" +
      "A failed link or round names its cause by a reason. `WRONG_CREDENTIALS`, `CODE_REQUIRED`, `NOT_A_SERVER`, " +
      "`INSECURE_SERVER`, `OTHER_ACCOUNT`, `LINK_REVOKED`, `UPDATE_DEVICE` and `UPDATE_SERVER` are 400. " +
      "`SERVER_UNREACHABLE` is 503, and also comes from a route that is passed on to the server, or from a file " +
      "that is not fetched yet.",
    only: "device",
    isSecret: true,
    body: LinkInput,
    reply: SyncStatus,
  },
  "POST sync:unlink": {
    description: "Ends the device's link to its server.",
    only: "device",
    reply: SyncStatus,
  },
  "POST sync:run": {
    description:
      "Runs a round of sync. It answers when the round is over and the files have moved, also if the round " +
      "failed. With `compare: true`, it compares checksums too.",
    only: "device",
    body: z.object({ compare: z.boolean().optional() }),
    isBodyOptional: true,
    reply: SyncStatus,
  },
  "GET sync/log": {
    description: "Returns the last 200 entries of the device's sync log.",
    only: "device",
    reply: SyncLog,
  },
  "GET sync/refusals": {
    description: "Lists up to 200 changes that the server has refused.",
    only: "device",
    reply: RefusalList,
  },
  "POST sync/refusals/{id}:withdraw": {
    description: "Takes back a change that the server has refused.",
    only: "device",
    reply: Empty,
  },
} satisfies RouteTable;
