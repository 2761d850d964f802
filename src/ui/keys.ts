import { t } from "./i18n.ts";

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.platform);

/** Keys are written as CodeMirror writes them: `Mod-Shift-k`, or `g t` for one after the other. */
export function formatKeys(keys: string): string {
  const names: Record<string, string> = IS_APPLE
    ? { Mod: "⌘", Shift: "⇧", Alt: "⌥" }
    : { Mod: t("Ctrl"), Shift: t("Shift") };
  const name = (key: string) => names[key] ?? key.replace(/^./, (first) => first.toUpperCase());
  return keys.replace(/\S+/g, (stroke) => stroke.split("-").map(name).join("+"));
}

/** Safari reports the Enter that confirms an IME candidate by key code alone. */
export const isComposing = (event: KeyboardEvent) => event.isComposing || event.keyCode === 229;

/** The stroke that an event makes. Shift counts only beside Mod: alone it is part of typing `?` or `#`. */
export function strokeOf({ key = "", code, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  // On a Cyrillic or Greek layout, a shortcut goes by the key's place.
  const name = /^\P{ASCII}$/u.test(key) && code.startsWith("Key") ? code.slice(3) : key;
  const mod = ctrlKey || metaKey;
  return `${mod ? "Mod-" : ""}${altKey ? "Alt-" : ""}${mod && shiftKey ? "Shift-" : ""}${name.length === 1 ? name.toLowerCase() : name}`;
}
