import type { Feature } from "../../../kernel/feature.ts";
import { serveSync } from "./routes.ts";

export const hubFeature = (closing: AbortSignal): Feature => ({
  routes: (services) => serveSync(services, closing),
});
