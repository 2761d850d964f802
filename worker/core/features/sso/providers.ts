import type { SsoCredentials } from "../../../contract/auth.ts";
import { toBase64 } from "../../../contract/base64.ts";
import { ApiError } from "../../../contract/errors.ts";
import type { IdentityProviderInput, OAuth2Config } from "../../../contract/identity-providers.ts";
import { loaded } from "../../../contract/loaded.ts";
import { type Message, message, verbatim } from "../../../contract/message.ts";
import { fromUtf8, utf8 } from "../../kernel/bytes/utf8.ts";
import { download } from "../../kernel/http/download.ts";
import type { OutgoingInit, Server } from "../../kernel/platform/platform.ts";
import type { Sql } from "../../kernel/sql/sql.ts";

const MAX_REPLY_BYTES = 1024 * 1024;

export interface Provider extends IdentityProviderInput {
  id: number;
  uid: string;
}

/** What a provider says of a person. */
export type Claims = OAuth2Config["fieldMapping"];

export const providerName = (uid: string) => `identity-providers/${uid}`;

export const listProviders = (sql: Sql): Provider[] =>
  sql
    .all<{ id: number; uid: string; definition: string }>("SELECT * FROM identity_providers ORDER BY id")
    .map(({ id, uid, definition }) => ({ ...JSON.parse(definition), id, uid }));

export function requireProvider(sql: Sql, uid: string): Provider {
  const provider = listProviders(sql).find((candidate) => candidate.uid === uid);
  if (!provider) {
    throw new ApiError(
      "notFound",
      message("sso.provider-not-found", 'Identity provider "{id}" was not found.', { id: uid.slice(0, 100) }),
    );
  }
  return provider;
}

/** Trades a code for what the provider knows of its holder. Only the provider's own answers, over the server's connection, are believed. */
export async function claimsFor(
  server: Server,
  { config, identifierFilter }: Provider,
  credentials: SsoCredentials,
): Promise<Claims> {
  const { userInfoUrl, fieldMapping } = config.oauth2Config;
  const token = await accessToken(server, config.oauth2Config, credentials);
  const info = await askJson(server, userInfoUrl, { headers: { Authorization: `Bearer ${token}` } });
  const read = (field: keyof Claims) => {
    const path = fieldMapping[field];
    const value = Object.hasOwn(info, path)
      ? info[path]
      : path.split(".").reduce<unknown>((object, key) => Object(object)[key], info);
    return typeof value === "string" || typeof value === "number" ? String(value) : "";
  };
  const identifier = read("identifier");
  if (!identifier) {
    throw new ApiError(
      "invalid",
      message("sso.no-identifier", 'The provider\'s answer has no "{field}", which is to be the identifier.', {
        field: fieldMapping.identifier,
      }),
    );
  }
  // Some providers let anyone type in any address.
  if (fieldMapping.identifier === "email" && String(info.email_verified) === "false") {
    throw new ApiError(
      "forbidden",
      message("sso.email-unverified", "The provider has not verified this e-mail address."),
    );
  }
  const { compilePattern } = await loaded(import("../../model/search/cel/text-tests.ts"));
  if (!compilePattern(identifierFilter).test(identifier)) {
    throw new ApiError(
      "forbidden",
      message("sso.not-allowed", "“{identifier}” is not allowed to sign in here.", {
        identifier: identifier.slice(0, 100),
      }),
    );
  }
  return { identifier, displayName: read("displayName"), email: read("email"), avatarUrl: read("avatarUrl") };
}

async function accessToken(
  server: Server,
  { tokenUrl, clientId, clientSecret }: OAuth2Config,
  credentials: SsoCredentials,
): Promise<string> {
  const { code, redirectUri, codeVerifier } = credentials;
  const grant = {
    grant_type: "authorization_code",
    code,
    redirect_uri: redirectUri,
    ...(codeVerifier && { code_verifier: codeVerifier }),
  };
  const ask = (fields: object, headers?: object) =>
    askJson(server, tokenUrl, {
      method: "POST",
      headers: { "Content-Type": "application/x-www-form-urlencoded", ...headers },
      body: new URLSearchParams({ ...grant, ...fields }).toString(),
    });
  const basic = toBase64(utf8([clientId, clientSecret].map(encodeURIComponent).join(":")));
  // Providers take the client's secret in one of two ways, and say `invalid_client` to the other.
  const reply = await ask({ client_id: clientId, ...(clientSecret && { client_secret: clientSecret }) }).catch(
    (error) =>
      error instanceof ProviderRefusal && error.code === "invalid_client"
        ? ask({}, { Authorization: `Basic ${basic}` })
        : Promise.reject(error),
  );
  if (typeof reply.access_token !== "string")
    throw new ApiError("invalid", message("sso.no-token", "The provider gave no access token."));
  return reply.access_token;
}

export class ProviderRefusal extends ApiError {
  constructor(
    readonly code: unknown,
    cause: Message,
  ) {
    super("invalid", message("sso.refused", "The provider refused: {cause}", { cause }));
  }
}

export async function askJson(server: Server, url: string, init: OutgoingInit = {}): Promise<Record<string, unknown>> {
  const { status, bytes } = await download(server, url, MAX_REPLY_BYTES, {
    ...init,
    headers: { ...init.headers, Accept: "application/json" },
  });
  let json: Record<string, unknown>;
  try {
    json = Object(JSON.parse(fromUtf8(bytes)));
  } catch {
    throw new ProviderRefusal(
      status === 401 && "invalid_client",
      message("sso.answer-not-json", "its answer, with status {status}, is not JSON.", { status }),
    );
  }
  if (status !== 200 || json.error) {
    const cause = String(json.error_description ?? json.error ?? `status ${status}`);
    throw new ProviderRefusal(json.error, verbatim(cause.slice(0, 300)));
  }
  return json;
}
