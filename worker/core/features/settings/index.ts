import type { Feature } from "../../kernel/feature.ts";
import { settingRoutes } from "./routes.ts";
import { syncedSetting } from "./synced.ts";

export const settingsFeature: Feature = {
  routes: settingRoutes,
  entities: { setting: { sync: syncedSetting } },
};
