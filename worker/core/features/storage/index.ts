import type { Feature } from "../../kernel/feature.ts";
import { storageRoutes } from "./routes.ts";

export const storageFeature: Feature = {
  routes: storageRoutes,
};
