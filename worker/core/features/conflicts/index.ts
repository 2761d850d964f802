import type { Feature } from "../../kernel/feature.ts";
import { seeingClear } from "../../model/content/clear.ts";
import { conflictRoutes } from "./routes.ts";

export const conflictsFeature: Feature = {
  routes: seeingClear(conflictRoutes),
};
