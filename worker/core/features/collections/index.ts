import type { Feature } from "../../kernel/feature.ts";
import { collectionRoutes } from "./routes.ts";
import { defineSortText } from "./sort-text.ts";

export const collectionsFeature: Feature = {
  routes: collectionRoutes,
  start: ({ platform }) => defineSortText(platform.sql),
};
