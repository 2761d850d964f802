import type { Feature } from "../../kernel/feature.ts";
import { seeingClear } from "../../model/content/clear.ts";
import { retagJob } from "./retag.ts";
import { tagRoutes } from "./routes.ts";

export const tagsFeature: Feature = {
  routes: seeingClear(tagRoutes),
  jobs: [retagJob],
};
