import { z } from "zod";
import { ApiError, messageOf } from "../../../contract/errors.ts";
import {
  Endpoints,
  IdentityProvider,
  IdentityProviderInput,
  IdentityProviderList,
} from "../../../contract/identity-providers.ts";
import { randomId } from "../../../contract/ids.ts";
import { loaded } from "../../../contract/loaded.ts";
import { Proof } from "../../../contract/users.ts";
import { Empty, OptionalId } from "../../../contract/wire.ts";
import { validate } from "../../kernel/http/input.ts";
import { MaskQuery, maskOf } from "../../kernel/http/mask.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Server } from "../../kernel/platform/platform.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { confirmCaller } from "../auth/confirm.ts";
import { discover } from "./discover.ts";
import { listProviders, type Provider, providerName, requireProvider } from "./providers.ts";

const PATH = "/api/v1/identity-providers";

export const providerRoutes = (server: Server) => [
  route({
    method: "GET",
    path: PATH,
    access: "anyone",
    reply: IdentityProviderList,
    handle: (call) => ({ identityProviders: listProviders(call.sql).map((provider) => present(call, provider)) }),
  }),
  route({
    method: "POST",
    path: PATH,
    access: "admin",
    isSecret: true,
    query: z.object({ identityProviderId: OptionalId }),
    body: IdentityProviderInput,
    reply: IdentityProvider,
    async handle(call) {
      await checkFilter(call.body.identifierFilter);
      const uid = call.write((transaction) => {
        const uid = call.query.identityProviderId ?? randomId();
        if (listProviders(call.sql).some((other) => other.uid === uid)) {
          throw new ApiError("alreadyExists", `An identity provider with the id "${uid}" already exists.`);
        }
        return write(transaction, uid, call.body);
      });
      return present(call, requireProvider(call.sql, uid));
    },
  }),
  route({
    method: "POST",
    path: `${PATH}:discover`,
    access: "admin",
    body: z.object({ issuer: z.string() }),
    reply: Endpoints,
    handle: ({ body }) => discover(server, body.issuer),
  }),
  route({
    method: "GET",
    path: `${PATH}/{id}`,
    access: "anyone",
    reply: IdentityProvider,
    handle: (call) => present(call, requireProvider(call.sql, call.params.id)),
  }),
  route({
    method: "PATCH",
    path: `${PATH}/{id}`,
    access: "admin",
    isSecret: true,
    query: MaskQuery,
    body: IdentityProviderInput.partial().extend(Proof.shape),
    reply: IdentityProvider,
    async handle(call) {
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
    },
  }),
  route({
    method: "DELETE",
    path: `${PATH}/{id}`,
    access: "admin",
    reply: Empty,
    handle(call) {
      call.write(({ sql }) => {
        sql.run("DELETE FROM identity_providers WHERE id = ?", [requireProvider(sql, call.params.id).id]);
        return null;
      });
      return {};
    },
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
      `identifierFilter: the regular expression is refused (${messageOf(error).slice(0, 200)})`,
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
