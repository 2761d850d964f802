import { z } from "zod";
import { BackupStatus } from "../transfer.ts";
import { Empty, TextInput } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const BACKUP_ROUTES = {
  "GET backup": {
    description:
      "Tells when the last backup was made, whether one is overdue, and how the backup folder is doing. " +
      "`incompleteExport`, `damage` and the folder's `incomplete` are left out when all is well.",
    reply: BackupStatus,
  },
  "POST backup:acceptDamage": {
    description:
      "Accepts the caller's [damaged texts](docs/operators/backups.md#damaged-texts) as they are, so that they " +
      "count as whole again.",
    reply: Empty,
  },
  "POST backup/folder": {
    description: "Starts backing up to a folder. A page of the app must have stored the folder's handle first.",
    only: "device",
    access: "admin",
    body: z.object({ name: z.string().max(1000).pipe(TextInput) }),
    reply: BackupStatus,
  },
  "DELETE backup/folder": {
    description: "Stops backing up to the folder.",
    only: "device",
    access: "admin",
    reply: BackupStatus,
  },
  "POST backup:run": {
    description: "Brings the backup folder up to date at once.",
    only: "device",
    reply: BackupStatus,
  },
} satisfies RouteTable;
