import type { Feature } from "../../kernel/feature.ts";
import { editRoutes } from "./edit-routes.ts";
import { noteRoutes } from "./routes.ts";
import { noteSyncHooks } from "./sync-hooks.ts";
import { syncedNote } from "./synced.ts";

export const notesFeature: Feature = {
  routes: [...noteRoutes, ...editRoutes],
  entities: { note: { sync: syncedNote, log: { parts: ["attribute"] } } },
  hooks: noteSyncHooks,
};
