import type { Feature } from "../../kernel/feature.ts";
import { seeingClear } from "../../model/content/clear.ts";
import { collectionRoutes } from "./routes.ts";
import { defineSortText } from "./sort-text.ts";

export const collectionsFeature: Feature = {
  routes: seeingClear(collectionRoutes),
  start: ({ platform }) => defineSortText(platform.sql),
};
