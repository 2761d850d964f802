import { IDEMPOTENCY_HEADER } from "../../../contract/channel.ts";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { DueRuns } from "../../../contract/scripts.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { LIMITS, type Outcome } from "../../kernel/platform/sandbox.ts";
import type { Answer } from "../../kernel/services.ts";
import { API } from "./api.ts";
import { clientFor, type ScriptCall } from "./client.ts";
import { dueIn, takeTurn } from "./due.ts";
import { disableCode, enableCode } from "./enabled.ts";
import { type Found, listScripts, requireEnabled, requireScript } from "./find.ts";
import { runScript } from "./run.ts";

/** `scripts:runDue` begins no run after this many milliseconds, so that its request stays short. */
const ROUND = 2000;

function sandboxOf({ platform }: Pick<Call, "platform">) {
  if (platform.sandbox) return platform.sandbox;
  throw new ApiError(
    "precondition",
    message("script.not-on-server", "Scripts never run on a server. Use Satchel offline on this device to run them."),
  );
}

function scriptOf(call: Call<"{id}">): Found {
  sandboxOf(call);
  return requireScript(call.sql, call.actor, call.params.id);
}

const keyOf = ({ request }: Pick<Call, "request">) => request.headers.get(IDEMPOTENCY_HEADER);
const present = ({ result = "null", logs }: Outcome) => ({ result: JSON.parse(result), logs });

export function scriptRoutes(answer: Answer) {
  let asked = 0;
  let isRunningDue = false;

  const run = (call: ScriptCall, script: Found, params: unknown, chain: number[], key?: string | null) =>
    runScript(sandboxOf(call), call, script, clientFor(answer, call, [...chain, script.note.id], key), params);

  return [
    route("POST memos/{id}:run", async (call) => {
      const script = scriptOf(call);
      if (script.source.kind !== "SCRIPT")
        throw new ApiError("precondition", message("script.not-javascript", "Only JavaScript code can be run."));
      requireEnabled(script);
      if (asked >= LIMITS.runsAtOnce) {
        throw new ApiError(
          "exhausted",
          message("script.too-many-running", "{count} scripts are running already.", { count: asked }),
        );
      }
      asked++;
      const outcome = await run(call, script, call.body.params ?? {}, [], keyOf(call)).finally(() => asked--);
      if (outcome.error === undefined) return present(outcome);
      return new ApiError("precondition", outcome.error, "SCRIPT_FAILED", outcome.logs).toResponse();
    }),
    route("POST memos/{id}:call", async (call) => {
      const widget = scriptOf(call);
      if (!widget.source.kind.endsWith("WIDGET"))
        throw new ApiError("precondition", message("script.not-a-widget", "This note is not a widget."));
      requireEnabled(widget);
      return { result: await API[call.body.method](clientFor(answer, call, [], keyOf(call)), call.body.args) };
    }),
    route("GET memos/{id}/script", (call) => scriptOf(call).source),
    route("PATCH memos/{id}/script", (call) => {
      const { sql, body } = call;
      call.write(() => {
        const { note, code, source } = scriptOf(call);
        if (!body.enabled) disableCode(sql, note.id);
        else if (body.etag && body.etag !== source.etag) {
          throw new ApiError(
            "conflict",
            message("script.changed", "The code has changed since it was shown. Read it again."),
          );
        } else {
          enableCode(sql, note.id, code);
        }
        return null;
      });
      return scriptOf(call).source;
    }),
    route("GET scripts", (call) => {
      sandboxOf(call);
      const scripts = listScripts(call.sql, call.actor);
      return { scripts, dueIn: dueIn(call, scripts) };
    }),
    route("POST scripts:runDue", async (call) => {
      sandboxOf(call);
      const runs: DueRuns["runs"] = [];
      const start = call.platform.now();
      if (isRunningDue) return { runs };
      isRunningDue = true;
      try {
        for (let turn = takeTurn(call); turn; turn = call.platform.now() - start < ROUND ? takeTurn(call) : undefined) {
          const { name, title } = turn.script.source;
          const outcome = await run(call, turn.script, turn.params, turn.chain);
          runs.push({ name, title, ...present(outcome), error: outcome.error?.text, errorInfo: outcome.error });
        }
      } finally {
        isRunningDue = false;
      }
      return { runs };
    }),
  ];
}
