import type { Feature } from "../../kernel/feature.ts";
import type { Server } from "../../kernel/platform/platform.ts";
import { on } from "../../kernel/store/hooks.ts";
import { accountJoined } from "../../model/replica/hooks.ts";
import { instanceRoutes } from "./routes.ts";
import { bucketTrialRoute, instanceSettingRoutes } from "./setting-routes.ts";
import { dropOwnSettings, syncedInstanceSetting } from "./synced.ts";

export const instanceFeature: Feature = {
  routes: [...instanceRoutes, ...instanceSettingRoutes],
  entities: { instanceSetting: { sync: syncedInstanceSetting } },
  hooks: [on(accountJoined, dropOwnSettings)],
};

export const bucketTrialFeature = (server: Server): Feature => ({ routes: [bucketTrialRoute(server)] });
