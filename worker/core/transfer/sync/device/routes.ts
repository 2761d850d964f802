import { ApiError } from "../../../../contract/errors.ts";
import { loaded } from "../../../../contract/loaded.ts";
import { message } from "../../../../contract/message.ts";
import { type Call, route } from "../../../kernel/http/route.ts";
import { withholding } from "../../../model/replica/hooks.ts";
import { activeLink, updateLink } from "../../../model/replica/link.ts";
import type { Engine } from "./engine.ts";
import type { ServerConnector } from "./http/connector.ts";
import { readLog } from "./log.ts";
import { listRefusals, withdraw } from "./refusals.ts";

function requireLinked({ sql }: Call<"">): void {
  if (!activeLink(sql))
    throw new ApiError("precondition", message("sync.not-linked", "This device is not linked to a server."));
}

export const syncRoutes = (engine: Engine, server: ServerConnector) => [
  route("GET sync", () => engine.status()),
  route("PATCH sync", (call) => {
    requireLinked(call);
    call.store.write(({ sql }) => updateLink(sql, call.body));
    engine.runRound();
    return engine.status();
  }),
  route("POST sync:link", async (call) => {
    const { link } = await loaded(import("./http/linking.ts"));
    await link(call, engine, server, call.body);
    return engine.status();
  }),
  route("POST sync:unlink", async (call) => {
    const { unlink } = await loaded(import("./http/linking.ts"));
    await unlink(call, engine, server);
    return engine.status();
  }),
  route("POST sync:run", async (call) => {
    requireLinked(call);
    if (call.body.compare)
      call.store.write(({ sql }) => updateLink(sql, { compareTime: undefined, comparesBytes: true }));
    await engine.runAll();
    // Edits of protected notes are merged once they are here, and the result has to go back.
    for (const { settle } of call.store.handlersOf(withholding)) {
      const mayHaveChanges = await settle(call, call.actor.id);
      if (mayHaveChanges && engine.status().pendingCount > 0) await engine.runAll();
    }
    return engine.status();
  }),
  route("GET sync/log", ({ sql }) => readLog(sql)),
  route("GET sync/refusals", ({ sql, store }) => ({ refusals: listRefusals(store.handlersOf, sql) })),
  route("POST sync/refusals/{id}:withdraw", async ({ params, write }) => {
    write((transaction) => {
      withdraw(transaction, params.id);
      return null;
    });
    await engine.runRound();
    return {};
  }),
];
