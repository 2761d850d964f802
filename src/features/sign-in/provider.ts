import { sha256 } from "@noble/hashes/sha2.js";
import type { SsoCredentials } from "../../../worker/contract/auth.ts";
import type { IdentityProvider } from "../../../worker/contract/identity-providers.ts";
import { randomId } from "../../../worker/contract/ids.ts";
import { serverAddress } from "../../api/server-address.ts";
import { can } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";

/** The way to an identity provider and back, with `state` and PKCE. What the way back needs waits in this tab alone. */

const PENDING = "satchel:provider";

/** Why someone goes to a provider, other than to sign in or to link it. */
interface Purpose {
  /** To show that the session is still in its owner's hands. */
  isConfirming?: boolean;
  invitation?: string;
}

export interface Returned extends Purpose {
  credentials: SsoCredentials;
  hash: string;
}

interface Pending extends Omit<SsoCredentials, "code"> {
  purpose: Purpose;
  state: string;
  /** The screen to come back to. */
  hash: string;
}

export const redirectUri = () =>
  can("LINKED") ? serverAddress("auth/callback") : new URL("auth/callback", document.baseURI).href;

export function goToProvider({ name, config: { oauth2Config } }: IdentityProvider, purpose: Purpose = {}): void {
  const state = randomId();
  const codeVerifier = randomId() + randomId();
  const hash = purpose.invitation ? "#/" : location.hash;
  const pending: Pending = { idpName: name, redirectUri: redirectUri(), codeVerifier, state, hash, purpose };
  // Not the browser's own SHA-256, which a server on plain HTTP does not get.
  const digest = String.fromCharCode(...sha256(new TextEncoder().encode(codeVerifier)));
  const url = new URL(oauth2Config.authUrl);
  const params = {
    response_type: "code",
    client_id: oauth2Config.clientId,
    redirect_uri: pending.redirectUri,
    scope: oauth2Config.scopes.join(" "),
    state,
    code_challenge_method: "S256",
    code_challenge: btoa(digest).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""),
  };
  for (const [key, value] of Object.entries(params)) url.searchParams.set(key, value);
  // Or the provider would vouch for whoever sits at a browser in which it is still signed in.
  if (purpose.isConfirming) url.searchParams.set("max_age", "0");
  sessionStorage.setItem(PENDING, JSON.stringify(pending));
  location.assign(url);
}

/** @throws Error if the provider refused, or this tab did not send anyone there. */
export function backFromProvider(params: URLSearchParams): Returned {
  const pending: Pending | null = JSON.parse(sessionStorage.getItem(PENDING) ?? "null");
  sessionStorage.removeItem(PENDING);
  if (!pending || pending.state !== params.get("state"))
    throw new Error(t("This sign-in was not started in this tab. Start it again."));
  const { state, hash, purpose, ...credentials } = pending;
  const code = params.get("code");
  if (!code)
    throw new Error(
      t("The provider refused: {cause}", { cause: params.get("error_description") ?? params.get("error") ?? "" }),
    );
  return { credentials: { ...credentials, code }, hash, ...purpose };
}
