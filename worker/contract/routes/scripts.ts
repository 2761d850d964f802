import { z } from "zod";
import { ApiCall, DueRuns, RunResult, ScriptList, ScriptSource } from "../scripts.ts";
import { TimeZoneParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

const Zone = z.object({ timeZone: TimeZoneParam.optional() });

export const SCRIPT_ROUTES = {
  "POST memos/{id}:run": {
    query: Zone,
    body: z.object({ params: z.unknown().optional() }),
    isBodyOptional: true,
    reply: RunResult,
  },
  "POST memos/{id}:call": {
    query: Zone,
    body: ApiCall,
    reply: RunResult.pick({ result: true }),
  },
  "GET memos/{id}/script": {
    reply: ScriptSource,
  },
  "PATCH memos/{id}/script": {
    body: z.object({ enabled: z.boolean(), etag: z.string().optional() }),
    reply: ScriptSource,
    // Turning a script off must work when it has filled the storage.
    frees: true,
  },
  "GET scripts": {
    query: Zone,
    reply: ScriptList,
  },
  "POST scripts:runDue": {
    query: Zone,
    reply: DueRuns,
  },
} satisfies RouteTable;
