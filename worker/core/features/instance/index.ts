import type { Feature } from "../../kernel/feature.ts";
import type { Server } from "../../kernel/platform/platform.ts";
import { instanceRoutes } from "./routes.ts";
import { bucketTrialRoute, instanceSettingRoutes } from "./setting-routes.ts";
import { syncedInstanceSetting } from "./synced.ts";

export const instanceFeature: Feature = {
  routes: [...instanceRoutes, ...instanceSettingRoutes],
  entities: { instanceSetting: { sync: syncedInstanceSetting } },
};

export const bucketTrialFeature = (server: Server): Feature => ({ routes: [bucketTrialRoute(server)] });
