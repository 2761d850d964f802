import { z } from "zod";
import { SERVER_CAPABILITIES } from "../contract/instance.ts";
import { StorageSetting } from "../contract/instance-settings.ts";
import { Empty } from "../contract/wire.ts";
import { type App, createApp } from "./app.ts";
import { authRoutes } from "./auth/routes.ts";
import { checkMigratedAudiences } from "./comments/audience.ts";
import { eventRoutes } from "./events/routes.ts";
import { route } from "./http/route.ts";
import { completeStorage } from "./instance/setting-routes.ts";
import type { Platform, Server } from "./platform.ts";
import { previewRoutes } from "./previews/routes.ts";
import { pausedAccountRoutes } from "./restore/account-routes.ts";
import { pausedAccessRoutes } from "./restore/routes.ts";
import { forgetRulesWhenOn } from "./restore/rules.ts";
import { checkWitness, issueWitness } from "./restore/witness.ts";
import { shareRoutes } from "./shares/routes.ts";
import { identityRoutes, signInWithProvider } from "./sso/identities.ts";
import { providerRoutes } from "./sso/provider-routes.ts";
import { serveSync } from "./sync/hub/routes.ts";
import { invitationRoutes } from "./users/invitations.ts";
import { queueDeliveries } from "./webhooks/queue.ts";
import { webhookRoutes } from "./webhooks/routes.ts";
import { createSender } from "./webhooks/send.ts";

export interface HostedApp extends App {
  /** Sends the webhooks that are due. The host calls it after changes, and every few seconds. */
  deliver(): Promise<void>;
}

/** The core with the features that need a server. `closing` ends the replies that would otherwise never end. */
export function createHostedApp(platform: Platform & { server: Server }, closing: AbortSignal): HostedApp {
  const { server } = platform;
  const bucketTrial = route({
    method: "POST",
    path: "/api/v1/instance/settings/STORAGE:test",
    access: "admin",
    body: z.object({ storageSetting: StorageSetting }),
    reply: Empty,
    handle: ({ sql, body }) =>
      server.tryBucket(completeStorage(sql, { ...body.storageSetting, storageType: "S3" })).then(() => ({})),
  });
  const routes = [
    authRoutes({ withProvider: signInWithProvider(server), issueWitness, checkWitness }),
    providerRoutes(server),
    identityRoutes(server),
    pausedAccessRoutes,
    pausedAccountRoutes,
    ...[shareRoutes, webhookRoutes(server), previewRoutes(server), eventRoutes(closing), bucketTrial],
    invitationRoutes,
  ].flat();
  const app = createApp(platform, {
    capabilities: SERVER_CAPABILITIES,
    routes: (services) => [...routes, ...serveSync(services, closing)],
    chores: [],
  });
  checkMigratedAudiences(platform, app.services.store);
  app.services.store.observe(queueDeliveries);
  forgetRulesWhenOn(platform, app.services.store);
  return { ...app, deliver: createSender(server, app.services) };
}
