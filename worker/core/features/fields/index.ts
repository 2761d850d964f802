import type { Feature } from "../../kernel/feature.ts";
import { seeingClear } from "../../model/content/clear.ts";
import { fieldJob } from "./job.ts";
import { fieldRoutes } from "./routes.ts";

export const fieldsFeature: Feature = {
  routes: seeingClear(fieldRoutes),
  jobs: [fieldJob],
};
