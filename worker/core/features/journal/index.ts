import type { Feature } from "../../kernel/feature.ts";
import { seeingClear } from "../../model/content/clear.ts";
import { journalRoutes } from "./routes.ts";

export const journalFeature: Feature = {
  routes: seeingClear(journalRoutes),
};
