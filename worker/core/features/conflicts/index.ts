import type { Feature } from "../../kernel/feature.ts";
import { conflictRoutes } from "./routes.ts";

export const conflictsFeature: Feature = {
  routes: conflictRoutes,
};
