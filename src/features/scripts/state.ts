import { signal } from "@preact/signals";
import type { Note } from "../../../worker/contract/notes.ts";
import { type ScriptKind, scriptKindOf, scriptLabels } from "../../../worker/contract/script-labels.ts";
import type { RunResult, Script } from "../../../worker/contract/scripts.ts";

export const SCRIPTS_HREF = "#/settings/scripts";

/** With `?safe` in its address, a tab starts no script, widget or theme. */
export const isSafeMode = new URLSearchParams(location.search).has("safe");

/** Empty until the first screen is drawn, and on a server's page. */
export const scripts = signal<Script[]>([]);

export interface Run extends RunResult {
  error?: string;
}

/** Each script's last run in this tab. Logs may quote notes, so they are not stored. */
export const lastRuns = signal<Record<string, Run | "running">>({});

export const activeScripts = (kind: ScriptKind) =>
  isSafeMode ? [] : scripts.value.filter((script) => script.enabled && script.kind === kind);

const ownScriptLabels = ({ attributes }: Note) => scriptLabels(attributes.filter(({ inherited }) => !inherited));

export const kindOfNote = (note: Note) => scriptKindOf(note, ownScriptLabels(note));
