import { SERVER_CAPABILITIES } from "../contract/instance.ts";
import { type App, createApp } from "./app.ts";
import { invitationsFeature } from "./features/auth/index.ts";
import { hostedCommentsFeature } from "./features/comments/index.ts";
import { eventsFeature } from "./features/events/index.ts";
import { bucketTrialFeature } from "./features/instance/index.ts";
import { previewsFeature } from "./features/previews/index.ts";
import { restoreFeature } from "./features/restore/index.ts";
import { sharesFeature } from "./features/shares/index.ts";
import { ssoFeature } from "./features/sso/index.ts";
import { webhooksFeature } from "./features/webhooks/index.ts";
import { createSender } from "./features/webhooks/send.ts";
import type { Platform, Server } from "./kernel/platform/platform.ts";
import { hubFeature } from "./transfer/sync/hub/index.ts";

export interface HostedApp extends App {
  /** Sends the webhooks that are due. The host calls it after changes, and every few seconds. */
  deliver(): Promise<void>;
}

/** The core with the features that need a server. `closing` ends the replies that would otherwise never end. */
export function createHostedApp(platform: Platform & { server: Server }, closing: AbortSignal): HostedApp {
  const { server } = platform;
  const features = [
    // First, so that devices learn of what the others write as they start.
    hubFeature(closing),
    hostedCommentsFeature,
    ssoFeature(server),
    invitationsFeature,
    restoreFeature,
    sharesFeature,
    webhooksFeature(server),
    previewsFeature(server),
    eventsFeature(closing),
    bucketTrialFeature(server),
  ];
  const app = createApp(platform, { capabilities: SERVER_CAPABILITIES, features });
  return { ...app, deliver: createSender(server, app.services) };
}
