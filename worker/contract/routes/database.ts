import { z } from "zod";
import { Salvaged, SnapshotList } from "../transfer.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

/** The browser host answers these itself, because they have to work when the core cannot start. */
export const DATABASE_ROUTES = {
  "GET database": {
    only: "device",
    access: "admin",
  },
  "POST database:restore": {
    only: "device",
    access: "admin",
    // The service worker knows by `filename` that a body is a file.
    query: z.object({ filename: z.string().optional() }),
    takesFile: true,
    reply: Empty,
  },
  "POST database:reset": {
    only: "device",
    access: "admin",
    reply: Empty,
  },
  "POST database:salvage": {
    only: "device",
    access: "admin",
    reply: Salvaged,
  },
  "GET snapshots": {
    only: "device",
    access: "admin",
    reply: SnapshotList,
  },
  "GET snapshots/{id}": {
    only: "device",
    access: "admin",
  },
  "POST snapshots/{id}:restore": {
    only: "device",
    access: "admin",
    reply: Empty,
  },
  "DELETE snapshots/{id}": {
    only: "device",
    access: "admin",
    reply: Empty,
  },
} satisfies RouteTable;
