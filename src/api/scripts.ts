import { useQuery } from "@tanstack/preact-query";
import type { ApiCall } from "../../worker/contract/scripts.ts";
import { queryClient } from "./cache.ts";
import { call } from "./client.ts";
import { SUMMARY_KEY } from "./summaries.ts";

const SCRIPTS_KEY = [SUMMARY_KEY, "scripts"];

const inZone = () => ({ timeZone: new Intl.DateTimeFormat().resolvedOptions().timeZone });

/** Enabling is no change to a note, so the change log does not tell other tabs of it. */
const otherTabs = new BroadcastChannel("satchel:scripts");
const reload = () => queryClient.invalidateQueries({ queryKey: SCRIPTS_KEY });
otherTabs.addEventListener("message", reload);

export function refreshScripts(): Promise<void> {
  otherTabs.postMessage(null);
  return reload();
}

export const SCRIPTS = { queryKey: SCRIPTS_KEY, queryFn: () => call("GET scripts", { query: inZone() }) };

export const useScriptSource = (name: string) =>
  useQuery({ queryKey: [...SCRIPTS_KEY, name], queryFn: () => call("GET memos/{id}/script", { name }) });

export const setEnabled = (name: string, enabled: boolean, etag?: string) =>
  call("PATCH memos/{id}/script", { name, body: { enabled, etag } }).finally(refreshScripts);

export const postRun = (name: string, params: object) =>
  call("POST memos/{id}:run", { name, query: inZone(), body: { params } });

export const postRunDue = () => call("POST scripts:runDue", { query: inZone() });

export const callAsWidget = async (name: string, body: ApiCall) =>
  (await call("POST memos/{id}:call", { name, query: inZone(), body })).result;
