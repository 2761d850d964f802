import type { Feature } from "../../kernel/feature.ts";
import { seeingClear } from "../../model/content/clear.ts";
import { checkMigratedAudiences } from "../notes/comment-audience.ts";
import { commentRoutes } from "./routes.ts";

export const commentsFeature: Feature = {
  routes: seeingClear(commentRoutes),
};

export const hostedCommentsFeature: Feature = {
  start: ({ platform, store }) => checkMigratedAudiences(platform, store),
};
