import type { Feature } from "../../kernel/feature.ts";
import { pruning } from "../../kernel/jobs/chores.ts";
import { pruneJobs } from "../../kernel/jobs/jobs.ts";
import { jobRoutes } from "./routes.ts";

export const jobsFeature: Feature = {
  routes: jobRoutes,
  chores: [pruning(pruneJobs)],
};
