import type { Feature } from "../../kernel/feature.ts";
import { seeingClear } from "../../model/content/clear.ts";
import { searchRoutes } from "./routes.ts";

export const searchFeature: Feature = {
  routes: seeingClear(searchRoutes),
};
