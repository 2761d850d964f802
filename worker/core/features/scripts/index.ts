import type { Feature } from "../../kernel/feature.ts";
import { scriptRoutes } from "./routes.ts";
import { queueRuns } from "./triggers.ts";

export const scriptsFeature: Feature = {
  routes: (services) => scriptRoutes(services.answer),
  start({ platform, store }) {
    store.observe((transaction, changes) => queueRuns(transaction, changes, platform.now()));
  },
};
