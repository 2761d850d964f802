import { z } from "zod";
import { Delivery, DeliveryPage, Webhook, WebhookInput, WebhookList } from "../webhooks.ts";
import { Empty, MaskQuery, PageQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const WEBHOOK_ROUTES = {
  "GET users/{username}/webhooks": {
    description: "Lists the caller's [webhooks](docs/contributors/api.md#webhooks).",
    only: "server",
    reply: WebhookList,
  },
  "POST users/{username}/webhooks": {
    description: "Creates a [webhook](docs/contributors/api.md#webhooks). A signing secret is made if none is given.",
    only: "server",
    isSecret: true,
    body: WebhookInput,
    reply: Webhook,
  },
  "PATCH users/{username}/webhooks/{id}": {
    description: "Changes a webhook.",
    only: "server",
    isSecret: true,
    query: MaskQuery,
    body: WebhookInput.partial(),
    reply: Webhook,
  },
  "DELETE users/{username}/webhooks/{id}": {
    description: "Deletes a webhook.",
    only: "server",
    reply: Empty,
  },
  "GET users/{username}/webhooks/{id}:getSigningSecret": {
    description: "Returns the secret with which a webhook's deliveries are signed.",
    only: "server",
    reply: z.object({ signingSecret: z.string() }),
  },
  "GET users/{username}/webhooks/{id}/deliveries": {
    description: "Lists a webhook's deliveries that are `PENDING`, and the last 100 that are `DELIVERED` or `FAILED`.",
    only: "server",
    query: PageQuery,
    reply: DeliveryPage,
  },
  "POST users/{username}/webhooks/{id}:test": {
    description:
      "Sends a delivery of the type `satchel.test`, which has no `memo` and is not tried again. It returns that " +
      "delivery.",
    only: "server",
    reply: Delivery,
  },
} satisfies RouteTable;
