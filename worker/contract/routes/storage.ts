import { IntegrityReport, StorageUse } from "../instance.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const STORAGE_ROUTES = {
  "GET storage": {
    access: "admin",
    reply: StorageUse,
  },
  "POST storage:check": {
    access: "admin",
    reply: IntegrityReport,
  },
  "POST storage:acceptDamage": {
    access: "admin",
    reply: Empty,
  },
  "POST storage:compact": {
    access: "admin",
    reply: StorageUse,
  },
} satisfies RouteTable;
