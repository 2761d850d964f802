import { readInstanceSetting, writeInstanceSetting } from "../instance/settings.ts";
import { readMeta } from "../store/meta.ts";
import type { Sql } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";

/** A backup does not know what was revoked after it was made, so a restored server trusts none of its ways in but signing in. */
export function pauseAccess(transaction: Transaction): void {
  transaction.sql.script(`
    DELETE FROM sessions;
    DELETE FROM invitations;
    DELETE FROM deliveries WHERE due_time IS NOT NULL;
    UPDATE access_tokens SET is_paused = 1;
    UPDATE shares SET is_paused = 1;
    UPDATE webhooks SET is_paused = 1`);
  const rules = readInstanceSetting(transaction.sql, "GENERAL");
  writeInstanceSetting(transaction, "GENERAL", { ...rules, publicAccess: false, disallowUserRegistration: true });
}

/** The writes that can take access away from someone. */
const REVOCATIONS = [
  "DELETE ON main.sessions",
  "DELETE ON main.invitations",
  "DELETE ON main.access_tokens",
  "DELETE ON main.shares",
  "DELETE ON main.webhooks",
  "DELETE ON main.identities",
  "UPDATE OF url ON main.webhooks",
  "INSERT ON main.passwords",
  "INSERT ON main.instance_settings",
  "UPDATE OF state, role ON main.users",
  "UPDATE OF visibility, state ON main.notes WHEN old.visibility != 'PRIVATE' AND (new.visibility, new.state) != (old.visibility, old.state)",
];

/** From here on, each of those writes raises the count in its own transaction. */
export function countRevocations(sql: Sql): void {
  for (const [index, event] of REVOCATIONS.entries()) {
    sql.script(`CREATE TEMP TRIGGER revocation_${index} AFTER ${event}
      BEGIN UPDATE meta SET value = value + 1 WHERE key = 'revocations'; END`);
  }
}

export const revocationCount = (sql: Sql) => Number(readMeta(sql, "revocations") ?? 0);
