import { userName } from "../../../contract/ids.ts";
import type { Webhook } from "../../../contract/webhooks.ts";
import { formatTime } from "../../../contract/wire.ts";
import type { Actor } from "../../kernel/actor.ts";
import type { Sql } from "../../kernel/sql/sql.ts";

export interface WebhookRow {
  id: number;
  uid: string;
  url: string;
  display_name: string;
  secret: string;
  is_paused: number;
  create_time: number;
  update_time: number;
}

export const webhooksOf = (sql: Sql, userId: number) =>
  sql.all<WebhookRow>("SELECT * FROM webhooks WHERE user_id = ? ORDER BY id", [userId]);

export const presentWebhook = ({ username }: Actor, row: WebhookRow): Webhook => ({
  name: `${userName(username)}/webhooks/${row.uid}`,
  url: row.url,
  displayName: row.display_name,
  signingSecret: "",
  signingSecretSet: true,
  paused: row.is_paused === 1 || undefined,
  createTime: formatTime(row.create_time),
  updateTime: formatTime(row.update_time),
});
