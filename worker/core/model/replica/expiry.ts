import { type Chore, pruning } from "../../kernel/jobs/chores.ts";
import type { Step } from "../../kernel/store/step.ts";
import { activeLink, readLink } from "./link.ts";

/**
 * A pruning that changes what all of an account's devices share. A wrong clock must not erase anything for all of them. So a linked
 * device leaves it to its server, and one that was linked does not run ahead of that server's clock.
 */
export function expiry(step: Step): Chore {
  return (services) => {
    const { sql } = services.platform;
    if (activeLink(sql)) return false;
    const lead = Math.max(0, Math.round(-(readLink(sql)?.clockOffset ?? 0) / 1000));
    return pruning((transaction) => step({ ...transaction, now: transaction.now - lead }))(services);
  };
}
