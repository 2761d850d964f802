import type { Feature } from "../../kernel/feature.ts";
import { viewRoutes } from "./routes.ts";
import { syncedView } from "./synced.ts";

export const viewsFeature: Feature = {
  routes: viewRoutes,
  entities: { view: { sync: syncedView } },
};
