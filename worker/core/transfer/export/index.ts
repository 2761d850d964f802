import type { Feature } from "../../kernel/feature.ts";
import { exportRoutes } from "./routes.ts";

export const exportFeature: Feature = {
  routes: exportRoutes,
};
