import type { Feature } from "../../kernel/feature.ts";
import { attributeRoutes } from "./routes.ts";

export const attributesFeature: Feature = {
  routes: attributeRoutes,
};
