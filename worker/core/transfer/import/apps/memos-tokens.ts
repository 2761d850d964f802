import { decodeJwt } from "jose/jwt/decode";
import { z } from "zod";
import { parsedJson } from "../../../../contract/json.ts";
import { isStorableTime } from "../../../../contract/wire.ts";
import { sha256 } from "../../../kernel/bytes/sha256.ts";
import type { MemosDatabase } from "./memos-database.ts";
import { settingRows } from "./memos-people.ts";
import { many, Text } from "./reading.ts";

/** The access tokens of a Memos database. Since 0.26 it has their hashes, and before that whole JWTs. */

export interface MemosToken {
  userId: number;
  hash: string;
  description: string;
  createTime?: number;
  expireTime?: number;
}

const Tokens = z.object({
  tokens: many(z.object({ tokenHash: Text, description: Text, expiresAt: Text, createdAt: Text })),
  accessTokens: many(z.object({ accessToken: Text, description: Text })),
});
const Seconds = z.number().transform(Math.floor).refine(isStorableTime).optional();
const Claims = z.object({ iat: Seconds, exp: Seconds });

export function tokensOf(database: MemosDatabase): MemosToken[] {
  const settings = settingRows(database);
  // An upgrade can leave the older setting behind, with tokens that Memos no longer takes and that must stay dead.
  const isHashed = database.columnsOf("attachment").length > 0;
  const keyInUse = (isHashed ? ["PERSONAL_ACCESS_TOKENS"] : ["ACCESS_TOKENS", "USER_SETTING_ACCESS_TOKENS"]).find(
    (name) => settings.some(({ key }) => key === name),
  );
  const seconds = (time: string) => Math.floor(Date.parse(time) / 1000) || undefined;
  return settings.flatMap(({ user_id: userId, key, value }) => {
    const { tokens = [], accessTokens = [] } = (key === keyInUse && Tokens.safeParse(parsedJson(value)).data) || {};
    return [
      ...tokens.map(({ tokenHash, description, createdAt, expiresAt }) => ({
        userId,
        hash: tokenHash.toLowerCase(),
        description,
        createTime: seconds(createdAt),
        expireTime: seconds(expiresAt),
      })),
      ...accessTokens.flatMap(({ accessToken, description }) => {
        const claims = claimsOf(accessToken);
        const hash = sha256(accessToken);
        return claims ? { userId, hash, description, createTime: claims.iat, expireTime: claims.exp } : [];
      }),
    ];
  });
}

/** The signature needs no check: a token counts because the user's list has it. */
function claimsOf(token: string) {
  try {
    return Claims.parse(decodeJwt(token));
  } catch {
    return undefined;
  }
}
