import type { Feature } from "../../kernel/feature.ts";
import { accountRoutes } from "./account-routes.ts";
import { archivedProfile } from "./archived.ts";
import { userRoutes } from "./routes.ts";
import { statsRoutes } from "./stats.ts";
import { syncedUser } from "./synced.ts";

export const usersFeature: Feature = {
  routes: [...userRoutes, ...accountRoutes, ...statsRoutes],
  entities: { user: { sync: syncedUser, archive: archivedProfile } },
};
