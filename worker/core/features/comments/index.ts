import type { Feature } from "../../kernel/feature.ts";
import { on } from "../../kernel/store/hooks.ts";
import { aroundSubmittedEdit } from "../../model/write/hooks.ts";
import { checkMigratedAudiences, withChosenAudience } from "./audience.ts";
import { retryRefusedComments } from "./retry.ts";
import { commentRoutes } from "./routes.ts";

export const commentsFeature: Feature = {
  routes: commentRoutes,
  start: ({ store }) => store.observe(retryRefusedComments),
  hooks: [on(aroundSubmittedEdit, withChosenAudience)],
};

export const hostedCommentsFeature: Feature = {
  start: ({ platform, store }) => checkMigratedAudiences(platform, store),
};
