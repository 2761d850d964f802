import { readMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";

/** The writes that can take access away from someone. */
const REVOCATIONS = [
  "DELETE ON main.sessions",
  "DELETE ON main.invitations",
  "DELETE ON main.access_tokens",
  "DELETE ON main.shares",
  "DELETE ON main.webhooks",
  "DELETE ON main.identities",
  "DELETE ON main.identity_providers",
  "UPDATE ON main.identity_providers",
  "UPDATE OF url ON main.webhooks",
  "INSERT ON main.passwords",
  "UPDATE ON main.totp",
  "INSERT ON main.instance_settings",
  "UPDATE OF state, role ON main.users",
  `UPDATE OF visibility, state, audience ON main.notes
     WHEN (old.visibility != 'PRIVATE' OR old.comment_on IS NOT NULL)
       AND (new.visibility, new.state, new.audience) != (old.visibility, old.state, old.audience)`,
];

/** From here on, each of those writes raises the count in its own transaction. */
export function countRevocations(sql: Sql): void {
  for (const [index, event] of REVOCATIONS.entries()) {
    sql.script(`CREATE TEMP TRIGGER revocation_${index} AFTER ${event}
      BEGIN UPDATE meta SET value = value + 1 WHERE key = 'revocations'; END`);
  }
}

export const revocationCount = (sql: Sql) => Number(readMeta(sql, "revocations") ?? 0);
