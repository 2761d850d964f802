import { sha256 } from "@noble/hashes/sha2.js";
import type { SsoCredentials } from "../../../worker/contract/auth.ts";
import type { IdentityProvider } from "../../../worker/contract/identity-providers.ts";
import { randomId } from "../../../worker/contract/ids.ts";
import { serverAddress } from "../../api/server-address.ts";
import { can } from "../../api/session.ts";
import { t } from "../../ui/i18n.ts";

/** The way to an identity provider and back, with `state` and PKCE. What the way back needs waits in this tab alone. */

const PENDING = "satchel:provider";

interface Pending extends Omit<SsoCredentials, "code"> {
  state: string;
  /** The screen to come back to. */
  hash: string;
}

export const redirectUri = () =>
  can("LINKED") ? serverAddress("auth/callback") : new URL("auth/callback", document.baseURI).href;

export function goToProvider({ name, config: { oauth2Config } }: IdentityProvider): void {
  const [state, codeVerifier] = [randomId(), randomId() + randomId()];
  const pending: Pending = { idpName: name, redirectUri: redirectUri(), codeVerifier, state, hash: location.hash };
  // Not the browser's own SHA-256, which a server on plain HTTP does not get.
  const digest = String.fromCharCode(...sha256(new TextEncoder().encode(codeVerifier)));
  const url = new URL(oauth2Config.authUrl);
  const params = {
    ...{ response_type: "code", client_id: oauth2Config.clientId, redirect_uri: pending.redirectUri },
    ...{ scope: oauth2Config.scopes.join(" "), state, code_challenge_method: "S256" },
    code_challenge: btoa(digest).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""),
  };
  for (const [key, value] of Object.entries(params)) url.searchParams.set(key, value);
  sessionStorage.setItem(PENDING, JSON.stringify(pending));
  location.assign(url);
}

/** @throws Error if the provider refused, or this tab did not send anyone there. */
export function backFromProvider(params: URLSearchParams): { credentials: SsoCredentials; hash: string } {
  const pending: Pending | null = JSON.parse(sessionStorage.getItem(PENDING) ?? "null");
  sessionStorage.removeItem(PENDING);
  if (!pending || pending.state !== params.get("state"))
    throw new Error(t("This sign-in was not started in this tab. Start it again."));
  const [{ state, hash, ...credentials }, code] = [pending, params.get("code")];
  if (!code)
    throw new Error(
      t("The provider refused: {cause}", { cause: params.get("error_description") ?? params.get("error") ?? "" }),
    );
  return { credentials: { ...credentials, code }, hash };
}
