import { ApiError } from "../../../contract/errors.ts";
import { Endpoints } from "../../../contract/identity-providers.ts";
import { message } from "../../../contract/message.ts";
import { WebAddress } from "../../../contract/wire.ts";
import type { Server } from "../../kernel/platform/platform.ts";
import { askJson, ProviderRefusal } from "./providers.ts";

/** Asks an OpenID Connect issuer for its three addresses. An admin's form shows these errors as they are. */
export async function discover(server: Server, issuer: string): Promise<Endpoints> {
  const given = WebAddress.safeParse(issuer);
  if (!given.success) {
    throw new ApiError(
      "invalid",
      message("sso.bad-issuer", "An issuer is a web address that begins with https:// or http://."),
    );
  }
  const address = given.data.replace(/\/?(\.well-known.*)?$/, "/.well-known/openid-configuration");
  const found = await askJson(server, address).catch((error) => {
    if (!(error instanceof ProviderRefusal)) throw error;
  });
  const endpoints = Endpoints.safeParse({
    authUrl: found?.authorization_endpoint,
    tokenUrl: found?.token_endpoint,
    userInfoUrl: found?.userinfo_endpoint,
  });
  if (endpoints.success) return endpoints.data;
  throw new ApiError(
    "invalid",
    message(
      "sso.no-provider-there",
      "No OpenID Connect provider was found there. An issuer lists its authorisation, token and user info addresses at {address}",
      { address },
    ),
  );
}
