import type { Feature } from "../../kernel/feature.ts";
import { seeingClear } from "../../model/content/clear.ts";
import { checkMigratedAudiences } from "../notes/comment-audience.ts";
import { retryRefusedComments } from "./retry.ts";
import { commentRoutes } from "./routes.ts";

export const commentsFeature: Feature = {
  routes: seeingClear(commentRoutes),
  start: ({ store }) => store.observe(retryRefusedComments),
};

export const hostedCommentsFeature: Feature = {
  start: ({ platform, store }) => checkMigratedAudiences(platform, store),
};
