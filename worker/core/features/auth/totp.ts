import { ApiError } from "../../../contract/errors.ts";
import { loaded } from "../../../contract/loaded.ts";
import { message } from "../../../contract/message.ts";
import { plainCode, randomCode } from "../../kernel/bytes/secrets.ts";
import { sha256 } from "../../kernel/bytes/sha256.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Store } from "../../kernel/store/store.ts";

const STEP_MILLISECONDS = 30_000;
const RECOVERY_CODES = 10;

export const hasTotp = (sql: Sql, userId: number) =>
  !!sql.get("SELECT 1 FROM totp WHERE user_id = ? AND last_step IS NOT NULL", [userId]);

export const wrongCode = () =>
  new ApiError("invalid", message("auth.wrong-totp-code", "The code is wrong, or has been used already."));

/** Uses up a code from the user's app, or a recovery code, and says whether it was good. */
export async function takeCode({ sql, now }: Platform, store: Store, userId: number, code: string): Promise<boolean> {
  const { TOTP } = await loaded(import("otpauth"));
  const hash = sha256(plainCode(code));
  return store.write(() => {
    const row = sql.get<{ secret: string; last_step: number | null; recovery_codes: string }>(
      "SELECT * FROM totp WHERE user_id = ?",
      [userId],
    );
    if (!row) return false;
    const timestamp = now();
    const drift = /^\d{6}$/.test(plainCode(code))
      ? new TOTP({ secret: row.secret }).validate({ token: plainCode(code), timestamp, window: 1 })
      : null;
    const step = drift === null ? 0 : Math.floor(timestamp / STEP_MILLISECONDS) + drift;
    if (step > (row.last_step ?? 0)) {
      sql.run("UPDATE totp SET last_step = ? WHERE user_id = ?", [step, userId]);
      return true;
    }
    const left: string[] = JSON.parse(row.recovery_codes);
    if (!left.includes(hash)) return false;
    sql.run("UPDATE totp SET recovery_codes = ? WHERE user_id = ?", [
      JSON.stringify(left.filter((other) => other !== hash)),
      userId,
    ]);
    return true;
  });
}

/** Replaces the user's recovery codes, and gives the new ones. Only their hashes are kept. */
export function renewRecoveryCodes(store: Store, userId: number): string[] {
  const codes = Array.from({ length: RECOVERY_CODES }, randomCode);
  const hashes = codes.map((code) => sha256(plainCode(code)));
  store.write(({ sql }) =>
    sql.run("UPDATE totp SET recovery_codes = ? WHERE user_id = ?", [JSON.stringify(hashes), userId]),
  );
  return codes;
}

export const removeTotp = (sql: Sql, userId: number) => sql.run("DELETE FROM totp WHERE user_id = ?", [userId]);
