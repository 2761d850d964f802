import { foldKey, isOn } from "./attribute-keys.ts";
import type { NoteType } from "./note-types.ts";

/** What makes a code note a script, a widget or a theme. Only its own labels count. */

export const RUN = "run";
export const SHORTCUT = "shortcut";
/** The label that places a widget, and the relation from a note to the widget that draws it. */
export const WIDGET = "widget";
export const THEME = "theme";
export const SCRIPT_LABEL_KEYS = [RUN, SHORTCUT, WIDGET, THEME];

export const JAVASCRIPT = ["javascript", "js"];
/** The index `notes_scriptable` has this list, in this order. Another list needs a migration. */
export const SCRIPTABLE_LANGUAGES = [...JAVASCRIPT, "html", "css"];

export const TRIGGERS = ["button", "created", "changed", "daily"] as const;
export type Trigger = (typeof TRIGGERS)[number];

export const SCRIPT_KINDS = ["SCRIPT", "PANEL_WIDGET", "BODY_WIDGET", "THEME"] as const;
export type ScriptKind = (typeof SCRIPT_KINDS)[number];

export type ScriptLabel = [key: string, value: string];

export const API_METHODS = ["search", "read", "create", "update", "file", "label", "dayNote"] as const;
export type ApiMethod = (typeof API_METHODS)[number];

export function scriptLabels(own: { type: string; key: string; value: string }[]): ScriptLabel[] {
  return own
    .filter(({ type, key }) => type === "LABEL" && SCRIPT_LABEL_KEYS.includes(foldKey(key)))
    .map(({ key, value }): ScriptLabel => [foldKey(key), value.trim()])
    .sort();
}

export const valuesOf = (labels: ScriptLabel[], wanted: string) =>
  labels.flatMap(([key, value]) => (key === wanted ? value.toLowerCase() : []));

export const triggersOf = (labels: ScriptLabel[]) =>
  TRIGGERS.filter((trigger) => valuesOf(labels, RUN).includes(trigger));

export function scriptKindOf(
  note: { type: NoteType; language: string },
  labels: ScriptLabel[],
): ScriptKind | undefined {
  const language = note.type === "CODE" ? note.language.toLowerCase() : "";
  const [place] = valuesOf(labels, WIDGET);
  if (JAVASCRIPT.includes(language)) return "SCRIPT";
  if (language === "html" && isOn(place)) return place === "body" ? "BODY_WIDGET" : "PANEL_WIDGET";
  return language === "css" && isOn(valuesOf(labels, THEME)[0]) ? "THEME" : undefined;
}
