import type { Feature } from "../../kernel/feature.ts";
import { scanOnce } from "./damaged-texts.ts";
import { storageRoutes } from "./routes.ts";

export const storageFeature: Feature = {
  routes: storageRoutes,
  chores: [scanOnce],
};
