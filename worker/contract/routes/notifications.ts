import { z } from "zod";
import { Notification, NotificationPage } from "../notifications.ts";
import { Empty, enumInput, MaskQuery, PageQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const NOTIFICATION_ROUTES = {
  "GET users/{username}/notifications": {
    query: PageQuery,
    reply: NotificationPage,
  },
  "POST users/{username}/notifications:readAll": {
    reply: Empty,
  },
  "PATCH users/{username}/notifications/{id}": {
    query: MaskQuery,
    body: z.object({
      status: enumInput(Notification.shape.status.options as ["UNREAD", "ARCHIVED"], "STATUS_UNSPECIFIED"),
    }),
    reply: Notification,
  },
  "DELETE users/{username}/notifications/{id}": {
    reply: Empty,
  },
} satisfies RouteTable;
