import type { Feature } from "../../kernel/feature.ts";
import type { Server } from "../../kernel/platform/platform.ts";
import { queueDeliveries } from "./queue.ts";
import { webhookRoutes } from "./routes.ts";

export const webhooksFeature = (server: Server): Feature => ({
  routes: webhookRoutes(server),
  start: ({ store }) => store.observe(queueDeliveries),
});
