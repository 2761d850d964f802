import { ApiError } from "../../../contract/errors.ts";
import { MIN_PASSWORD_LENGTH } from "../../../contract/limits.ts";
import { loaded } from "../../../contract/loaded.ts";
import { message } from "../../../contract/message.ts";
import { randomBytes } from "../../kernel/bytes/secrets.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import type { Sql } from "../../kernel/sql/sql.ts";

/** OWASP's recommended minimum. */
const COST = { memorySize: 19 * 1024, iterations: 2, parallelism: 1 };
const CURRENT = `$argon2id$v=19$m=${COST.memorySize},t=${COST.iterations},p=${COST.parallelism}$`;
const BCRYPT_BYTES = 72;

export interface Passwords {
  hash(password: string): Promise<string>;
  /** With no hash it takes as long as with one, so that the time does not tell who has an account. */
  matches(password: string, hash: string | undefined): Promise<boolean>;
}

export function createPasswords(): Passwords {
  let last: Promise<unknown> = Promise.resolve();

  /** One at a time, because each takes 19 MB. */
  function inTurn<Result>(
    work: (hashers: typeof import("../../kernel/bytes/hashers.ts")) => Promise<Result>,
  ): Promise<Result> {
    const result = last.then(async () => work(await loaded(import("../../kernel/bytes/hashers.ts"))));
    last = result.catch(() => {});
    return result;
  }

  // Keyboards differ in how they compose accents.
  const hash = (password: string) =>
    inTurn(({ argon2id }) =>
      argon2id({
        ...COST,
        password: password.normalize("NFKC"),
        salt: randomBytes(16),
        hashLength: 32,
        outputType: "encoded",
      }),
    );

  return {
    hash,
    async matches(password, stored) {
      if (!password) return false;
      if (!stored) return hash(password).then(() => false);
      if (stored.startsWith("$argon2")) {
        return inTurn(({ argon2Verify }) => argon2Verify({ password: password.normalize("NFKC"), hash: stored }));
      }
      const bytes = utf8(password).subarray(0, BCRYPT_BYTES);
      return inTurn(({ bcryptVerify }) => bcryptVerify({ password: bytes, hash: stored }).catch(() => false));
    },
  };
}

/** For a new password. An old one signs in whatever its length. */
export function assertLongEnough(password: string): void {
  if ([...password.normalize("NFC")].length < MIN_PASSWORD_LENGTH) {
    throw new ApiError(
      "invalid",
      message("auth.password-too-short", "A password needs at least {count} characters.", {
        count: MIN_PASSWORD_LENGTH,
      }),
    );
  }
}

/** Such as one by bcrypt, from Memos. */
export const isOutdated = (hash: string) => !hash.startsWith(CURRENT);

export const passwordHashOf = (sql: Sql, userId: number) =>
  sql.get<{ hash: string }>("SELECT hash FROM passwords WHERE user_id = ?", [userId])?.hash;

export function setPassword(sql: Sql, userId: number, hash: string | undefined): void {
  sql.run("DELETE FROM passwords WHERE user_id = ?", [userId]);
  if (hash) sql.run("INSERT INTO passwords (user_id, hash) VALUES (?, ?)", [userId, hash]);
}
