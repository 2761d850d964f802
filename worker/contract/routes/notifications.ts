import { z } from "zod";
import { Notification, NotificationPage } from "../notifications.ts";
import { Empty, enumInput, MaskQuery, PageQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const NOTIFICATION_ROUTES = {
  "GET users/{username}/notifications": {
    description: "Lists the caller's notifications, newest first, and counts the unread ones.",
    query: PageQuery,
    reply: NotificationPage,
  },
  "POST users/{username}/notifications:readAll": {
    description: "Marks all of the caller's notifications as read.",
    reply: Empty,
  },
  "PATCH users/{username}/notifications/{id}": {
    description: "Marks a notification as `UNREAD`, or as `ARCHIVED`, which means read.",
    query: MaskQuery,
    body: z.object({
      status: enumInput(Notification.shape.status.options as ["UNREAD", "ARCHIVED"], "STATUS_UNSPECIFIED"),
    }),
    reply: Notification,
  },
  "DELETE users/{username}/notifications/{id}": {
    description: "Deletes a notification.",
    reply: Empty,
  },
} satisfies RouteTable;
