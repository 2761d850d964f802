import { z } from "zod";
import { Delivery, DeliveryPage, Webhook, WebhookInput, WebhookList } from "../webhooks.ts";
import { Empty, MaskQuery, PageQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const WEBHOOK_ROUTES = {
  "GET users/{username}/webhooks": {
    only: "server",
    reply: WebhookList,
  },
  "POST users/{username}/webhooks": {
    only: "server",
    isSecret: true,
    body: WebhookInput,
    reply: Webhook,
  },
  "PATCH users/{username}/webhooks/{id}": {
    only: "server",
    isSecret: true,
    query: MaskQuery,
    body: WebhookInput.partial(),
    reply: Webhook,
  },
  "DELETE users/{username}/webhooks/{id}": {
    only: "server",
    reply: Empty,
  },
  "GET users/{username}/webhooks/{id}:getSigningSecret": {
    only: "server",
    reply: z.object({ signingSecret: z.string() }),
  },
  "GET users/{username}/webhooks/{id}/deliveries": {
    only: "server",
    query: PageQuery,
    reply: DeliveryPage,
  },
  "POST users/{username}/webhooks/{id}:test": {
    only: "server",
    reply: Delivery,
  },
} satisfies RouteTable;
