import { z } from "zod";
import { message } from "./message.ts";
import { encodeMessage, MessageInfo } from "./stored-message.ts";
import { TextInput, Time, WebAddress } from "./wire.ts";

export const Webhook = z.object({
  name: z.string(),
  url: z.string(),
  displayName: z.string(),
  signingSecret: z.literal(""),
  signingSecretSet: z.boolean(),
  /** It is off until its owner turns it on again. */
  paused: z.boolean().optional(),
  createTime: Time,
  updateTime: Time,
});
export type Webhook = z.infer<typeof Webhook>;

export const WebhookInput = z.object({
  url: z.string().trim().pipe(WebAddress),
  displayName: z.string().max(200).pipe(TextInput).optional(),
  signingSecret: z
    .string()
    .regex(
      /^[\x21-\x7e]{0,500}$/,
      encodeMessage(message("input.bad-secret", "must be printable ASCII, with no spaces")),
    )
    .optional(),
});

export const WebhookList = z.object({ webhooks: z.array(Webhook) });
export type WebhookList = z.infer<typeof WebhookList>;

export const Delivery = z.object({
  name: z.string(),
  activityType: z.string(),
  state: z.enum(["PENDING", "DELIVERED", "FAILED"]),
  attempts: z.int(),
  createTime: Time,
  nextAttemptTime: Time.optional(),
  /** Of the last attempt: its HTTP status, or why it got none. */
  outcome: z.string(),
  outcomeInfo: MessageInfo.optional(),
});
export type Delivery = z.infer<typeof Delivery>;

export const DeliveryPage = z.object({ deliveries: z.array(Delivery), nextPageToken: z.string() });
export type DeliveryPage = z.infer<typeof DeliveryPage>;
