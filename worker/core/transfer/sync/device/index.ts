import type { Feature } from "../../../kernel/feature.ts";
import type { Services } from "../../../kernel/services.ts";
import { createEngine } from "./engine.ts";
import { syncRoutes } from "./routes.ts";

/** Nothing where the platform has no network. */
export const syncEngineOf = (services: Services) => services.service(startEngine);

const startEngine = (services: Services) =>
  services.platform.network && createEngine(services, services.platform.network);

export const deviceSyncFeature: Feature = {
  routes(services) {
    const engine = syncEngineOf(services);
    return engine ? syncRoutes(engine) : [];
  },
};
