import { z } from "zod";
import { API_METHODS, SCRIPT_KINDS, TRIGGERS } from "./script-labels.ts";
import { MessageInfo } from "./stored-message.ts";

/** A script, a widget or a theme, as this device sees it. */
export const Script = z.object({
  /** Its note's. */
  name: z.string(),
  title: z.string(),
  kind: z.enum(SCRIPT_KINDS),
  enabled: z.boolean(),
  /** It was enabled, and has been changed since by something other than the person on this device. */
  changed: z.boolean(),
  /** It was turned off because it kept triggering itself. */
  stopped: z.boolean(),
  triggers: z.array(z.enum(TRIGGERS)),
  shortcut: z.string(),
});
export type Script = z.infer<typeof Script>;

export const ScriptList = z.object({
  scripts: z.array(Script),
  /** Milliseconds until `scripts:runDue` has something to run. */
  dueIn: z.int().optional(),
});
export type ScriptList = z.infer<typeof ScriptList>;

export const ScriptSource = Script.extend({
  content: z.string(),
  etag: z.string(),
  /** The text that was enabled, if it has changed since. */
  enabledContent: z.string().optional(),
});
export type ScriptSource = z.infer<typeof ScriptSource>;

export const RunResult = z.object({ result: z.unknown(), logs: z.array(z.string()) });
export type RunResult = z.infer<typeof RunResult>;

export const DueRuns = z.object({
  runs: z.array(
    RunResult.extend({
      name: z.string(),
      title: z.string(),
      error: z.string().optional(),
      errorInfo: MessageInfo.optional(),
    }),
  ),
});
export type DueRuns = z.infer<typeof DueRuns>;

export const ApiCall = z.object({ method: z.enum(API_METHODS), args: z.array(z.unknown()).default([]) });
export type ApiCall = z.infer<typeof ApiCall>;
