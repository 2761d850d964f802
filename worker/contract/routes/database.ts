import { z } from "zod";
import { Salvaged, SnapshotList } from "../transfer.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

/** The browser host answers these itself, because they have to work when the core cannot start. */
export const DATABASE_ROUTES = {
  "GET database": {
    description:
      "Downloads the SQLite file. A database that did not open comes in a ZIP with its log, if it has one.\n\n" +
      "The routes for the database and its snapshots answer even when the database does not open, and then anyone " +
      "may call them.",
    only: "device",
    access: "admin",
  },
  "POST database:restore": {
    description:
      "Replaces the database with an SQLite file, and keeps the present one as a snapshot. The file must have " +
      "exactly Satchel's tables, and pass the integrity check.",
    only: "device",
    access: "admin",
    // The service worker knows by `filename` that a body is a file.
    query: z.object({ filename: z.string().optional() }),
    takesFile: true,
    reply: Empty,
  },
  "POST database:reset": {
    description: "Sets a damaged database aside as a snapshot, and starts with an empty one.",
    only: "device",
    access: "admin",
    reply: Empty,
  },
  "POST database:salvage": {
    description:
      "Replaces a database that does not open with [all that can be read of " +
      "it](docs/operators/backups.md#a-database-that-does-not-open), and keeps the damaged one as a snapshot. " +
      "`losses` lists what could not be read.",
    only: "device",
    access: "admin",
    reply: Salvaged,
  },
  "GET snapshots": {
    description: "Lists the snapshots of the database, each with the reason for which it was taken.",
    only: "device",
    access: "admin",
    reply: SnapshotList,
  },
  "GET snapshots/{id}": {
    description: "Downloads a snapshot.",
    only: "device",
    access: "admin",
  },
  "POST snapshots/{id}:restore": {
    description: "Replaces the database with a snapshot, and keeps the present one as another.",
    only: "device",
    access: "admin",
    reply: Empty,
  },
  "DELETE snapshots/{id}": {
    description: "Erases a snapshot.",
    only: "device",
    access: "admin",
    reply: Empty,
  },
} satisfies RouteTable;
