import type { Feature } from "../../kernel/feature.ts";
import { eventRoutes } from "./routes.ts";

export const eventsFeature = (closing: AbortSignal): Feature => ({
  routes: eventRoutes(closing),
});
