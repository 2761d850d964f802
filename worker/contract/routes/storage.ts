import { IntegrityReport, StorageUse } from "../instance.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const STORAGE_ROUTES = {
  "GET storage": {
    description:
      "Counts the notes and attachments, and the bytes that they take. `damage` lists the files that are known to " +
      "be damaged.",
    access: "admin",
    reply: StorageUse,
  },
  "POST storage:check": {
    description: "Runs SQLite's integrity check on each table, and checks the SHA-256 of each file.",
    access: "admin",
    reply: IntegrityReport,
  },
  "POST storage:acceptDamage": {
    description:
      "Accepts everyone's [damaged texts](docs/operators/backups.md#damaged-texts) as they are, so that they " +
      "count as whole again.",
    access: "admin",
    reply: Empty,
  },
  "POST storage:compact": {
    description: "Gives the database's free space back, and returns the new counts and sizes.",
    access: "admin",
    reply: StorageUse,
  },
} satisfies RouteTable;
