import { useQuery } from "@tanstack/preact-query";
import type { ApiCall, DueRuns, RunResult, ScriptList, ScriptSource } from "../../worker/contract/scripts.ts";
import { queryClient } from "./cache.ts";
import { call } from "./client.ts";
import { SUMMARY_KEY } from "./summaries.ts";

const SCRIPTS_KEY = [SUMMARY_KEY, "scripts"];

const inZone = () => ({ params: { timeZone: new Intl.DateTimeFormat().resolvedOptions().timeZone } });

/** Enabling is no change to a note, so the change log does not tell other tabs of it. */
const otherTabs = new BroadcastChannel("satchel:scripts");
const reload = () => queryClient.invalidateQueries({ queryKey: SCRIPTS_KEY });
otherTabs.addEventListener("message", reload);

export function refreshScripts(): Promise<void> {
  otherTabs.postMessage(null);
  return reload();
}

export const SCRIPTS = { queryKey: SCRIPTS_KEY, queryFn: () => call<ScriptList>("GET", "scripts", inZone()) };

export const useScriptSource = (name: string) =>
  useQuery({ queryKey: [...SCRIPTS_KEY, name], queryFn: () => call<ScriptSource>("GET", `${name}/script`) });

export const setEnabled = (name: string, enabled: boolean, etag?: string) =>
  call("PATCH", `${name}/script`, { body: { enabled, etag } }).finally(refreshScripts);

export const postRun = (name: string, params: object) =>
  call<RunResult>("POST", `${name}:run`, { ...inZone(), body: { params } });

export const postRunDue = () => call<DueRuns>("POST", "scripts:runDue", inZone());

export const callAsWidget = async (name: string, body: ApiCall) =>
  (await call<{ result: unknown }>("POST", `${name}:call`, { ...inZone(), body })).result;
