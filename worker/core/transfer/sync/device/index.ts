import type { Feature } from "../../../kernel/feature.ts";
import type { Services } from "../../../kernel/services.ts";
import { on } from "../../../kernel/store/hooks.ts";
import { damageChanged } from "../../../model/checksums/hooks.ts";
import { askForServerCopy } from "./damage.ts";
import { createEngine } from "./engine.ts";
import { createServerConnector } from "./http/connector.ts";
import { relay } from "./http/relay.ts";
import { syncRoutes } from "./routes.ts";

function startSync(services: Services) {
  const { network } = services.platform;
  if (!network) return undefined;
  const server = createServerConnector(services, network);
  return { server, engine: createEngine(services, server) };
}

/** Nothing where the platform has no network. */
export const syncEngineOf = (services: Services) => services.service(startSync)?.engine;

/** Gives the server's reply to a request that only it can answer, and nothing for any other. */
export async function relayToServer(services: Services, request: Request): Promise<Response | undefined> {
  const sync = services.service(startSync);
  return sync && relay(services, sync.engine, sync.server, request);
}

export const deviceSyncFeature: Feature = {
  hooks: [on(damageChanged, askForServerCopy)],
  routes(services) {
    const sync = services.service(startSync);
    return sync ? syncRoutes(sync.engine, sync.server) : [];
  },
};
