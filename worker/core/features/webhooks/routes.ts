import { toBase64 } from "../../../contract/base64.ts";
import { ApiError } from "../../../contract/errors.ts";
import { randomId, userName } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import { decodeMessage } from "../../../contract/stored-message.ts";
import { type Delivery, Webhook } from "../../../contract/webhooks.ts";
import { formatTime } from "../../../contract/wire.ts";
import { randomBytes } from "../../kernel/bytes/secrets.ts";
import { maskOf } from "../../kernel/http/mask.ts";
import { pageById } from "../../kernel/http/paging.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Server } from "../../kernel/platform/platform.ts";
import { requireSelf } from "../../model/users/users.ts";
import { authOf } from "../auth/auth.ts";
import { queue } from "./queue.ts";
import { presentWebhook, type WebhookRow, webhooksOf } from "./rows.ts";
import { attempt, keyOf, SECRET_PREFIX } from "./send.ts";

const MAX_WEBHOOKS = 20;
const MAX_TESTS = 60;

interface DeliveryRow extends Pick<Delivery, "state" | "attempts" | "outcome"> {
  id: number;
  uid: string;
  activity: string;
  create_time: number;
  due_time: number | null;
}

/** A webhook receives private notes, so only its user may touch it. */
export const webhookRoutes = (server: Server) => [
  route("GET users/{username}/webhooks", (call) => ({
    webhooks: webhooksOf(call.sql, requireSelf(call).id).map((row) => presentWebhook(call.actor, row)),
  })),
  route("POST users/{username}/webhooks", (call) => {
    const { url, displayName = "", signingSecret } = call.body;
    const uid = call.write(({ sql, now }) => {
      const uid = randomId();
      const user = requireSelf(call);
      if (webhooksOf(sql, user.id).length >= MAX_WEBHOOKS) {
        throw new ApiError(
          "invalid",
          message("webhook.too-many", "One user may have {limit} webhooks at most.", { limit: MAX_WEBHOOKS }),
        );
      }
      sql.run(
        "INSERT INTO webhooks (uid, user_id, url, display_name, secret, create_time, update_time) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?6)",
        [uid, user.id, url, displayName, secretFrom(signingSecret), now],
      );
      return uid;
    });
    return presentWebhook(call.actor, requireWebhook(call, uid));
  }),
  route("PATCH users/{username}/webhooks/{id}", (call) => {
    const mask = maskOf(call, Webhook);
    const { body, params } = call;
    call.write(({ sql, now }) => {
      const old = requireWebhook(call, params.id);
      sql.run("UPDATE webhooks SET url = ?, display_name = ?, secret = ?, update_time = ? WHERE id = ?", [
        (mask.has("url") && body.url) || old.url,
        mask.has("displayName") ? (body.displayName ?? "") : old.display_name,
        mask.has("signingSecret") && body.signingSecret ? secretFrom(body.signingSecret) : old.secret,
        now,
        old.id,
      ]);
      return null;
    });
    return presentWebhook(call.actor, requireWebhook(call, params.id));
  }),
  route("DELETE users/{username}/webhooks/{id}", (call) => {
    call.write(({ sql }) => {
      sql.run("DELETE FROM webhooks WHERE id = ?", [requireWebhook(call, call.params.id).id]);
      return null;
    });
    return {};
  }),
  route("GET users/{username}/webhooks/{id}:getSigningSecret", (call) => ({
    signingSecret: requireWebhook(call, call.params.id).secret,
  })),
  route("GET users/{username}/webhooks/{id}/deliveries", (call) => {
    const { rows, nextPageToken } = pageById(call.query, (below, limit) => deliveriesBelow(call, below, limit));
    return { deliveries: rows.map((row) => presentDelivery(call, row)), nextPageToken };
  }),
  route("POST users/{username}/webhooks/{id}:test", async (call) => {
    const webhook = requireWebhook(call, call.params.id);
    const { actor } = call;
    authOf(call).throttle.attempt([[`webhook ${actor.id}`, MAX_TESTS]]);
    const id = call.store.write((transaction) =>
      queue(transaction, webhook, "satchel.test", { creator: userName(actor.username) }, false),
    );
    await attempt(server, call, id, []);
    const [row] = deliveriesBelow(call, id + 1, 1);
    if (row?.id !== id) {
      throw new ApiError(
        "notFound",
        message("webhook.test-not-logged", "The test was sent, but has left the log already."),
      );
    }
    return presentDelivery(call, row);
  }),
];

function secretFrom(given: string | undefined): string {
  if (given?.startsWith(SECRET_PREFIX) && !keyOf(given)?.length) {
    throw new ApiError(
      "invalid",
      message("webhook.bad-secret", "signingSecret: what follows {prefix} must be base64.", { prefix: SECRET_PREFIX }),
    );
  }
  return given || SECRET_PREFIX + toBase64(randomBytes(32));
}

function requireWebhook(call: Call<"{username}">, uid: string): WebhookRow {
  const webhook = webhooksOf(call.sql, requireSelf(call).id).find((row) => row.uid === uid);
  if (!webhook) {
    throw new ApiError(
      "notFound",
      message("webhook.not-found", 'Webhook "{id}" was not found.', { id: uid.slice(0, 100) }),
    );
  }
  return webhook;
}

const deliveriesBelow = (call: Call<"{username}{id}">, below: number, limit: number) =>
  call.sql.all<DeliveryRow>(
    `SELECT id, uid, activity, state, attempts, outcome, create_time, due_time FROM deliveries
     WHERE webhook_id = ? AND id < ? ORDER BY id DESC LIMIT ?`,
    [requireWebhook(call, call.params.id).id, below, limit],
  );

const presentDelivery = ({ actor, params }: Call<"{id}">, row: DeliveryRow): Delivery => ({
  name: `${userName(actor.username)}/webhooks/${params.id}/deliveries/${row.uid}`,
  activityType: row.activity,
  state: row.state,
  attempts: row.attempts,
  createTime: formatTime(row.create_time),
  nextAttemptTime: row.due_time === null ? undefined : formatTime(row.due_time),
  outcome: decodeMessage(row.outcome).text,
  outcomeInfo: decodeMessage(row.outcome),
});
