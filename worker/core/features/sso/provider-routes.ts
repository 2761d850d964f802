import { ApiError, infoOf } from "../../../contract/errors.ts";
import { IdentityProvider, IdentityProviderInput } from "../../../contract/identity-providers.ts";
import { randomId } from "../../../contract/ids.ts";
import { loaded } from "../../../contract/loaded.ts";
import { limitMessage, message } from "../../../contract/message.ts";
import { Proof } from "../../../contract/users.ts";
import { validate } from "../../kernel/http/input.ts";
import { maskOf } from "../../kernel/http/mask.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Server } from "../../kernel/platform/platform.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { confirmCaller } from "../auth/confirm.ts";
import { discover } from "./discover.ts";
import { listProviders, type Provider, providerName, requireProvider } from "./providers.ts";

export const providerRoutes = (server: Server) => [
  route("GET identity-providers", (call) => ({
    identityProviders: listProviders(call.sql).map((provider) => present(call, provider)),
  })),
  route("POST identity-providers", async (call) => {
    await checkFilter(call.body.identifierFilter);
    const uid = call.write((transaction) => {
      const uid = call.query.identityProviderId ?? randomId();
      if (listProviders(call.sql).some((other) => other.uid === uid)) {
        throw new ApiError(
          "alreadyExists",
          message("sso.provider-id-taken", 'An identity provider with the id "{id}" already exists.', { id: uid }),
        );
      }
      return write(transaction, uid, call.body);
    });
    return present(call, requireProvider(call.sql, uid));
  }),
  route("POST identity-providers:discover", ({ body }) => discover(server, body.issuer)),
  route("GET identity-providers/{id}", (call) => present(call, requireProvider(call.sql, call.params.id))),
  route("PATCH identity-providers/{id}", async (call) => {
    const mask = maskOf(call, IdentityProvider.extend(Proof.shape));
    // Whoever chooses a provider's addresses can sign in as anyone who is linked to it.
    await confirmCaller(call);
    await checkFilter(call.body.identifierFilter);
    call.write((transaction) => {
      const old = requireProvider(call.sql, call.params.id);
      const given = Object.entries(call.body).filter(([field]) => mask.has(field));
      const next = validate(IdentityProviderInput, { ...old, ...Object.fromEntries(given) });
      next.config.oauth2Config.clientSecret ||= old.config.oauth2Config.clientSecret;
      return write(transaction, old.uid, next);
    });
    return present(call, requireProvider(call.sql, call.params.id));
  }),
  route("DELETE identity-providers/{id}", (call) => {
    call.write(({ sql }) => {
      sql.run("DELETE FROM identity_providers WHERE id = ?", [requireProvider(sql, call.params.id).id]);
      return null;
    });
    return {};
  }),
];

function write({ sql }: Transaction, uid: string, definition: IdentityProviderInput): string {
  sql.run(
    "INSERT INTO identity_providers (uid, definition) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET definition = ?2",
    [uid, JSON.stringify(definition)],
  );
  return uid;
}

async function checkFilter(pattern = ""): Promise<void> {
  const { compilePattern } = await loaded(import("../../model/search/cel/text-tests.ts"));
  try {
    compilePattern(pattern);
  } catch (error) {
    throw new ApiError(
      "invalid",
      message("sso.bad-filter", "identifierFilter: the regular expression is refused ({cause})", {
        cause: limitMessage(infoOf(error), 200),
      }),
    );
  }
}

/** The filter may list people's addresses, so only admins see it. */
const present = ({ actor }: Call<"">, { uid, title, identifierFilter, config }: Provider): IdentityProvider => ({
  name: providerName(uid),
  type: "OAUTH2",
  title,
  identifierFilter: actor.role === "ADMIN" ? identifierFilter : "",
  config: { oauth2Config: { ...config.oauth2Config, clientSecret: "" } },
});
