import { randomCode } from "../../kernel/bytes/secrets.ts";
import type { Services } from "../../kernel/services.ts";
import { readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { authOf } from "../auth/auth.ts";
import { endRevokedRequests } from "../auth/open-requests.ts";
import { pauseRules } from "./rules.ts";
import { pauseSharing } from "./sharing.ts";

const RESTORED = `This data was restored or copied, so access that was revoked after the backup may be in it.
Every account is paused. An admin comes back with the restore code, and then lets the others in under Settings → Members.
Shared notes are hidden, and tokens, linked devices, secret links and webhooks are off, until their owners turn them on.
Invitations are gone. Public access and sign-up are off. See docs/operators/restoring.md.`;

/** When access was last paused, in Unix milliseconds. */
export const pauseTime = (sql: Sql) => Number(readMeta(sql, "pauseTime") ?? 0);

/** A backup does not know what was revoked after it was made, so a restored server trusts none of its ways in. */
export function pauseAccess(services: Services, time = services.platform.now()): void {
  const { platform, store } = services;
  const { sql } = platform;
  store.write((transaction) => {
    sql.script(`
      DELETE FROM sessions;
      DELETE FROM invitations;
      DELETE FROM deliveries WHERE due_time IS NOT NULL;
      UPDATE users SET is_paused = 1;
      UPDATE access_tokens SET is_paused = 1;
      UPDATE shares SET is_paused = 1;
      UPDATE webhooks SET is_paused = 1`);
    pauseSharing(transaction);
    pauseRules(platform, transaction);
    writeMeta(sql, "pauseTime", String(Math.max(Math.floor(time), pauseTime(sql) + 1)));
  });
  endRevokedRequests(services);
  // The code of the first account, or of an earlier restore, has been seen and used.
  authOf(services).setupCode = randomCode();
  platform.warn?.(RESTORED);
}
