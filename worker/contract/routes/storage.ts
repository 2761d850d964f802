import { IntegrityReport, StorageUse } from "../instance.ts";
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
  "POST storage:compact": {
    access: "admin",
    reply: StorageUse,
  },
} satisfies RouteTable;
