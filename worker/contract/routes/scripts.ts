import { z } from "zod";
import { ApiCall, DueRuns, RunResult, ScriptList, ScriptSource } from "../scripts.ts";
import { TimeZoneParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

const Zone = z.object({ timeZone: TimeZoneParam.optional() });

export const SCRIPT_ROUTES = {
  "POST memos/{id}:run": {
    description:
      "Runs a [script](docs/users/scripting.md). A failure is a 400 with the reason `SCRIPT_DISABLED`, or with " +
      "the reason `SCRIPT_FAILED` and `logs` beside it. A server refuses this and the other routes for scripts " +
      "with a 400.",
    query: Zone,
    body: z.object({ params: z.unknown().optional() }),
    isBodyOptional: true,
    reply: RunResult,
  },
  "POST memos/{id}:call": {
    description: "Makes one call of the scripts' `api` for a widget that is enabled.",
    query: Zone,
    body: ApiCall,
    reply: RunResult.pick({ result: true }),
  },
  "GET memos/{id}/script": {
    description: "Returns a script, widget or theme with its text and its state.",
    reply: ScriptSource,
  },
  "PATCH memos/{id}/script": {
    description: "Enables or disables a script, widget or theme.",
    body: z.object({ enabled: z.boolean(), etag: z.string().optional() }),
    reply: ScriptSource,
    // Turning a script off must work when it has filled the storage.
    frees: true,
  },
  "GET scripts": {
    description:
      "Lists up to 200 scripts that are labelled or enabled. `dueIn` is the number of milliseconds until a run is " +
      "due.",
    query: Zone,
    reply: ScriptList,
  },
  "POST scripts:runDue": {
    description: "Runs the scripts that are due, for about 2 seconds. The UI calls it.",
    query: Zone,
    reply: DueRuns,
  },
} satisfies RouteTable;
