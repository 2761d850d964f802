import type { Feature } from "../../kernel/feature.ts";
import { shareRoutes } from "./routes.ts";

export const sharesFeature: Feature = {
  routes: shareRoutes,
};
