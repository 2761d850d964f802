import type { Feature } from "../../kernel/feature.ts";
import { searchRoutes } from "./routes.ts";

export const searchFeature: Feature = {
  routes: searchRoutes,
};
