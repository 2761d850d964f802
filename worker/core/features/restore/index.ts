import type { Feature } from "../../kernel/feature.ts";
import { pausedAccountRoutes } from "./account-routes.ts";
import { pausedAccessRoutes } from "./routes.ts";
import { forgetRulesWhenOn } from "./rules.ts";

export const restoreFeature: Feature = {
  routes: [...pausedAccessRoutes, ...pausedAccountRoutes],
  start: ({ platform, store }) => forgetRulesWhenOn(platform, store),
};
