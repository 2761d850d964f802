import { z } from "zod";
import { ApiError } from "../../../../contract/errors.ts";
import { loaded } from "../../../../contract/loaded.ts";
import { FetchFiles, LinkInput, RefusalList, SyncLog, SyncStatus } from "../../../../contract/sync.ts";
import { Empty } from "../../../../contract/wire.ts";
import { readBytes, readJsonBody } from "../../../kernel/http/input.ts";
import { type Call, route } from "../../../kernel/http/route.ts";
import { withholding } from "../../../model/replica/hooks.ts";
import { activeLink, updateLink } from "../../../model/replica/link.ts";
import type { Engine } from "./engine.ts";
import type { ServerConnector } from "./http/connector.ts";
import { readLog } from "./log.ts";
import { listRefusals, withdraw } from "./refusals.ts";

const PATH = "/api/v1/sync";
const RunInput = z.object({ compare: z.boolean().optional() });

function requireLinked({ sql }: Call<"">): void {
  if (!activeLink(sql)) throw new ApiError("precondition", "This device is not linked to a server.");
}

export const syncRoutes = (engine: Engine, server: ServerConnector) => [
  route({ method: "GET", path: PATH, reply: SyncStatus, handle: () => engine.status() }),
  route({
    method: "PATCH",
    path: PATH,
    body: z.object({ fetchFiles: FetchFiles }),
    reply: SyncStatus,
    handle(call) {
      requireLinked(call);
      call.store.write(({ sql }) => updateLink(sql, call.body));
      engine.runRound();
      return engine.status();
    },
  }),
  route({
    method: "POST",
    path: `${PATH}:link`,
    isSecret: true,
    body: LinkInput,
    reply: SyncStatus,
    async handle(call) {
      const { link } = await loaded(import("./http/linking.ts"));
      await link(call, engine, server, call.body);
      return engine.status();
    },
  }),
  route({
    method: "POST",
    path: `${PATH}:unlink`,
    reply: SyncStatus,
    async handle(call) {
      const { unlink } = await loaded(import("./http/linking.ts"));
      await unlink(call, engine, server);
      return engine.status();
    },
  }),
  route({
    method: "POST",
    path: `${PATH}:run`,
    reply: SyncStatus,
    async handle(call) {
      requireLinked(call);
      const bytes = await readBytes(call.request, call.actor);
      const compare = bytes.length > 0 && readJsonBody(bytes, RunInput).body.compare;
      if (compare) call.store.write(({ sql }) => updateLink(sql, { compareTime: undefined, comparesBytes: true }));
      await engine.runAll();
      // Edits of protected notes are merged once they are here, and the result has to go back.
      for (const { settle } of call.store.handlersOf(withholding)) {
        const mayHaveChanges = await settle(call, call.actor.id);
        if (mayHaveChanges && engine.status().pendingCount > 0) await engine.runAll();
      }
      return engine.status();
    },
  }),
  route({ method: "GET", path: `${PATH}/log`, reply: SyncLog, handle: ({ sql }) => readLog(sql) }),
  route({
    method: "GET",
    path: `${PATH}/refusals`,
    reply: RefusalList,
    handle: ({ sql, store }) => ({ refusals: listRefusals(store.handlersOf, sql) }),
  }),
  route({
    method: "POST",
    path: `${PATH}/refusals/{id}:withdraw`,
    reply: Empty,
    async handle({ params, write }) {
      write((transaction) => {
        withdraw(transaction, params.id);
        return null;
      });
      await engine.runRound();
      return {};
    },
  }),
];
