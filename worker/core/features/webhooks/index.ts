import type { Feature } from "../../kernel/feature.ts";
import type { Server } from "../../kernel/platform/platform.ts";
import { on } from "../../kernel/store/hooks.ts";
import { wipingCopies } from "../../model/content/wipe.ts";
import { queueDeliveries } from "./queue.ts";
import { webhookRoutes } from "./routes.ts";
import { wipeQuotes } from "./wipe.ts";

export const webhooksFeature = (server: Server): Feature => ({
  routes: webhookRoutes(server),
  hooks: [on(wipingCopies, wipeQuotes)],
  start: ({ store }) => store.observe(queueDeliveries),
});
