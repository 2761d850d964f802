import type { Platform } from "../../kernel/platform/platform.ts";
import { readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Store, Transaction } from "../../kernel/store/store.ts";
import { hasPublicAccess, readInstanceSetting, writeInstanceSetting } from "../../model/users/instance-settings.ts";

/** The rules that let strangers in. A restore turns them off, and remembers which were on until an admin has decided. */

type Rule = "PUBLIC_ACCESS" | "SIGN_UP";

export const pausedRules = (sql: Sql): Rule[] => JSON.parse(readMeta(sql, "pausedRules") ?? "[]");

export function forgetPausedRules(sql: Sql, decided: Rule[]): void {
  const left = pausedRules(sql).filter((rule) => !decided.includes(rule));
  writeMeta(sql, "pausedRules", JSON.stringify(left));
}

function openRules(platform: Platform): Rule[] {
  const rules: Rule[] = [];
  if (hasPublicAccess(platform)) rules.push("PUBLIC_ACCESS");
  if (!readInstanceSetting(platform.sql, "GENERAL").disallowUserRegistration) rules.push("SIGN_UP");
  return rules;
}

export function pauseRules(platform: Platform, transaction: Transaction): void {
  const { sql } = transaction;
  const paused = new Set([...pausedRules(sql), ...openRules(platform)]);
  writeMeta(sql, "pausedRules", JSON.stringify([...paused]));
  const general = readInstanceSetting(sql, "GENERAL");
  writeInstanceSetting(transaction, "GENERAL", { ...general, publicAccess: false, disallowUserRegistration: true });
}

export function resumeRule(transaction: Transaction, rule: Rule): void {
  const change = rule === "PUBLIC_ACCESS" ? { publicAccess: true } : { disallowUserRegistration: false };
  writeInstanceSetting(transaction, "GENERAL", { ...readInstanceSetting(transaction.sql, "GENERAL"), ...change });
}

/** A rule that is turned on, by whichever route, has been decided. */
export function forgetRulesWhenOn(platform: Platform, store: Store): void {
  store.observe(({ sql }, changes) => {
    if (changes.some(({ entity }) => entity === "instanceSetting")) forgetPausedRules(sql, openRules(platform));
  });
}
