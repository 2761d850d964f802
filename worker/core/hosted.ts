import { z } from "zod";
import { SERVER_CAPABILITIES } from "../contract/instance.ts";
import { StorageSetting } from "../contract/instance-settings.ts";
import { Empty } from "../contract/wire.ts";
import { type App, createApp } from "./app.ts";
import { invitationRoutes } from "./features/auth/invitations.ts";
import { authRoutes } from "./features/auth/routes.ts";
import { eventRoutes } from "./features/events/routes.ts";
import { completeStorage } from "./features/instance/setting-routes.ts";
import { checkMigratedAudiences } from "./features/notes/comment-audience.ts";
import { previewRoutes } from "./features/previews/routes.ts";
import { pausedAccountRoutes } from "./features/restore/account-routes.ts";
import { pausedAccessRoutes } from "./features/restore/routes.ts";
import { forgetRulesWhenOn } from "./features/restore/rules.ts";
import { checkWitness, issueWitness } from "./features/restore/witness.ts";
import { shareRoutes } from "./features/shares/routes.ts";
import { identityRoutes, signInWithProvider } from "./features/sso/identities.ts";
import { providerRoutes } from "./features/sso/provider-routes.ts";
import { queueDeliveries } from "./features/webhooks/queue.ts";
import { webhookRoutes } from "./features/webhooks/routes.ts";
import { createSender } from "./features/webhooks/send.ts";
import { route } from "./kernel/http/route.ts";
import type { Platform, Server } from "./kernel/platform/platform.ts";
import { serveSync } from "./transfer/sync/hub/routes.ts";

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
