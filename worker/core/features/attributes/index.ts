import type { Feature } from "../../kernel/feature.ts";
import { seeingClear } from "../../model/content/clear.ts";
import { attributeRoutes } from "./routes.ts";

export const attributesFeature: Feature = {
  routes: seeingClear(attributeRoutes),
};
