import { fromBase64, toBase64 } from "../../../contract/base64.ts";
import { loaded } from "../../../contract/loaded.ts";
import { hmacKey, randomText } from "../../kernel/bytes/secrets.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import { readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import type { Store } from "../../kernel/store/store.ts";

const ACCESS_SECONDS = 15 * 60;
const ISSUER = "satchel";
const REMEMBERED_TOKENS = 2000;

export interface Signer {
  accessToken(
    sessionUid: string,
    user: { id: number; username: string },
  ): Promise<{ token: string; expireTime: number }>;
  /** The session that a JWT is for, unless it is forged or has expired. */
  sessionOf(token: string): Promise<string | undefined>;
  /** Adds a signature to a text. */
  seal(text: string): Promise<string>;
  unseal(sealed: string): Promise<string | undefined>;
}

export function createSigner({ sql, now }: Platform, store: Store): Signer {
  const verified = new Map<string, { sessionUid: string; expires: number }>();
  let imported: Promise<CryptoKey> | undefined;

  function key(): Promise<CryptoKey> {
    if (!imported && !readMeta(sql, "signingKey")) store.write(() => writeMeta(sql, "signingKey", randomText(48)));
    imported ??= hmacKey(utf8(readMeta(sql, "signingKey") ?? ""));
    return imported;
  }

  async function verify(token: string) {
    const { jwtVerify } = await loaded(import("jose/jwt/verify"));
    const options = { issuer: ISSUER, algorithms: ["HS256"], currentDate: new Date(now()) };
    const claims = (await jwtVerify<{ sid: string }>(token, await key(), options).catch(() => undefined))?.payload;
    if (!claims) return undefined;
    if (verified.size >= REMEMBERED_TOKENS) verified.clear();
    verified.set(token, { sessionUid: claims.sid, expires: 1000 * (claims.exp ?? 0) });
    return verified.get(token);
  }

  return {
    async accessToken(sessionUid, user) {
      const { SignJWT } = await loaded(import("jose/jwt/sign"));
      const iat = Math.floor(now() / 1000);
      const claims = {
        iss: ISSUER,
        sub: user.username,
        uid: user.id,
        sid: sessionUid,
        jti: randomText(8),
        iat,
        exp: iat + ACCESS_SECONDS,
      };
      const token = await new SignJWT(claims).setProtectedHeader({ alg: "HS256", typ: "JWT" }).sign(await key());
      return { token, expireTime: claims.exp };
    },
    async sessionOf(token) {
      const known = verified.get(token) ?? (await verify(token));
      return known && known.expires > now() ? known.sessionUid : undefined;
    },
    // The prefix keeps a seal from ever being a JWT's signature.
    async seal(text) {
      const signature = await crypto.subtle.sign("HMAC", await key(), utf8(`seal ${text}`));
      return `${text}.${toBase64(new Uint8Array(signature)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
    },
    async unseal(sealed) {
      const dot = sealed.lastIndexOf(".");
      const text = sealed.slice(0, dot);
      const signature = fromBase64(sealed.slice(dot + 1));
      return signature && (await crypto.subtle.verify("HMAC", await key(), signature, utf8(`seal ${text}`)))
        ? text
        : undefined;
    },
  };
}
