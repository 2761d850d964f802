import type { Feature } from "../../kernel/feature.ts";
import { fieldJob } from "./job.ts";
import { fieldRoutes } from "./routes.ts";

export const fieldsFeature: Feature = {
  routes: fieldRoutes,
  jobs: [fieldJob],
};
