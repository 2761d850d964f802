import { effect } from "@preact/signals";
import type { GeneralSetting } from "../../worker/contract/settings.ts";
import { inOrder } from "../api/in-order.ts";
import { patchGeneral } from "../api/settings.ts";
import { localesOf } from "../locales/browser-locales.ts";
import { remembered } from "./remembered.ts";
import { showError } from "./toasts.ts";

export type Preferences = Pick<GeneralSetting, "theme" | "textSize" | "weekStart" | "layout"> & Partial<GeneralSetting>;

const DEFAULTS: Preferences = { theme: "system", textSize: "medium", weekStart: "auto", layout: "list" };
const PAGE_COLORS: Record<string, string> = { light: "#f7f5f2", dark: "#171615" };

/** They live in the database. A copy in the browser lets the first frame have the right theme. */
export const preferences = remembered("preferences", DEFAULTS);

/** The changes that are being saved, oldest first. */
const unsaved = new Set<Partial<Preferences>>();
const enqueue = inOrder();
let stored = preferences.peek();

function show(): void {
  preferences.value = Object.assign({}, stored, ...unsaved);
}

export function receivePreferences(received: Preferences): void {
  stored = received;
  show();
}

/** Shows the change at once, and takes it back if it cannot be saved. */
export function setPreferences(change: Partial<Preferences>): void {
  unsaved.add(change);
  show();
  enqueue(() => patchGeneral(change))
    .then(() => {
      stored = { ...stored, ...change };
    }, showError)
    .finally(() => {
      unsaved.delete(change);
      show();
    });
}

/** From Sunday as 0. */
export function firstWeekday(): number {
  const { weekStart } = preferences.value;
  if (weekStart !== "auto") return { sunday: 0, monday: 1, saturday: 6 }[weekStart];
  const [locale]: (Intl.Locale & { getWeekInfo?(): { firstDay: number } })[] = localesOf([navigator.language]);
  return (locale?.getWeekInfo?.().firstDay ?? 1) % 7;
}

effect(() => {
  const { theme, textSize } = preferences.value;
  Object.assign(document.documentElement.dataset, { theme, textSize });
  for (const meta of document.querySelectorAll<HTMLMetaElement>("meta[name=theme-color]")) {
    meta.content = PAGE_COLORS[theme] ?? PAGE_COLORS[meta.media.includes("dark") ? "dark" : "light"] ?? "";
  }
});
