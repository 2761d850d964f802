import { z } from "zod";
import { BackupStatus } from "../transfer.ts";
import { Empty, TextInput } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const BACKUP_ROUTES = {
  "GET backup": {
    reply: BackupStatus,
  },
  "POST backup:acceptDamage": {
    reply: Empty,
  },
  "POST backup/folder": {
    only: "device",
    access: "admin",
    body: z.object({ name: z.string().max(1000).pipe(TextInput) }),
    reply: BackupStatus,
  },
  "DELETE backup/folder": {
    only: "device",
    access: "admin",
    reply: BackupStatus,
  },
  "POST backup:run": {
    only: "device",
    reply: BackupStatus,
  },
} satisfies RouteTable;
