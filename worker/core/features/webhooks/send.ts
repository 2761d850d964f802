import { fromBase64, toBase64 } from "../../../contract/base64.ts";
import { infoOf } from "../../../contract/errors.ts";
import { limitMessage, verbatim } from "../../../contract/message.ts";
import { encodeMessage } from "../../../contract/stored-message.ts";
import { hmacKey } from "../../kernel/bytes/secrets.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import type { Server } from "../../kernel/platform/platform.ts";
import type { Services } from "../../kernel/services.ts";
import { one } from "../../kernel/sql/sql.ts";

const TIME_LIMIT = 30_000;
/** Seconds from each failed attempt to the next. */
const BACK_OFF = [5, 30, 300, 1800, 2 * 3600, 6 * 3600, 24 * 3600];
const LOGGED = 100;

interface Outgoing {
  uid: string;
  webhook_id: number;
  attempts: number;
  body: string;
  url: string;
  secret: string;
}

/** Each webhook gets one request at a time, oldest first, so that a slow one holds up no other. */
export function createSender(server: Server, services: Services): () => Promise<void> {
  const { sql, now } = services.platform;
  const busy = new Map<number, Promise<void>>();
  const firstDue = (webhookId: number) =>
    sql.get<{ id: number }>(
      `SELECT d.id FROM webhooks w JOIN users u ON u.id = w.user_id CROSS JOIN deliveries d ON d.webhook_id = w.id
       WHERE w.id = ? AND u.state = 'NORMAL' AND d.due_time <= ? ORDER BY d.due_time, d.id LIMIT 1`,
      [webhookId, now() / 1000],
    );

  async function drain(webhookId: number): Promise<void> {
    for (let due = firstDue(webhookId); due; due = firstDue(webhookId))
      await attempt(server, services, due.id, BACK_OFF);
  }

  return async () => {
    for (const { id } of sql.all<{ id: number }>("SELECT id FROM webhooks")) {
      if (!busy.has(id) && firstDue(id))
        busy.set(
          id,
          drain(id).finally(() => busy.delete(id)),
        );
    }
    await Promise.all(busy.values());
  };
}

/** Sends one delivery, and stores how that went. A crash in between sends it again, under the same id. */
export async function attempt(
  server: Server,
  { platform, store }: Services,
  id: number,
  backOff: number[],
): Promise<void> {
  const { sql } = platform;
  const delivery = one<Outgoing>(
    sql,
    "SELECT d.uid, webhook_id, attempts, body, url, secret FROM deliveries d JOIN webhooks w ON w.id = webhook_id WHERE d.id = ?",
    [id],
  );
  const { ok, outcome } = await post(server, delivery, Math.floor(platform.now() / 1000));
  const wait = ok ? undefined : backOff[delivery.attempts];
  store.write(({ now }) => {
    sql.run(
      "UPDATE deliveries SET state = ?, attempts = attempts + 1, outcome = ?, due_time = ?3, body = iif(?3, body, '') WHERE id = ?",
      [ok ? "DELIVERED" : wait ? "PENDING" : "FAILED", encodeMessage(outcome), wait ? now + wait : null, id],
    );
    sql.run(
      `DELETE FROM deliveries WHERE id IN (
         SELECT id FROM deliveries WHERE webhook_id = ? AND due_time IS NULL ORDER BY id DESC LIMIT -1 OFFSET ?)`,
      [delivery.webhook_id, LOGGED],
    );
  });
}

/** Signed as the Standard Webhooks specification has it. */
async function post(server: Server, { uid, url, secret, body }: Outgoing, time: number) {
  try {
    const key = await hmacKey(keyOf(secret) ?? utf8(secret));
    const signature = await crypto.subtle.sign("HMAC", key, utf8(`${uid}.${time}.${body}`));
    const headers = {
      "Content-Type": "application/json",
      "webhook-id": uid,
      "webhook-timestamp": String(time),
      "webhook-signature": `v1,${toBase64(new Uint8Array(signature))}`,
    };
    const response = await server.fetch(url, {
      method: "POST",
      headers,
      body,
      signal: AbortSignal.timeout(TIME_LIMIT),
    });
    await response.body?.cancel();
    return { ok: response.ok, outcome: verbatim(`HTTP ${response.status}`) };
  } catch (error) {
    return { ok: false, outcome: limitMessage(infoOf(error), 500) };
  }
}

export const SECRET_PREFIX = "whsec_";

/** The key that a secret with the prefix spells in base64. */
export const keyOf = (secret: string) =>
  secret.startsWith(SECRET_PREFIX) ? fromBase64(secret.slice(SECRET_PREFIX.length)) : undefined;
