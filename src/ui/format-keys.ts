import { t } from "../locales/i18n.ts";
import { isApple } from "./keys.ts";

/** Keys are written as CodeMirror writes them: `Mod-Shift-k`, or `g t` for one after the other. */
export const formatKeys = (keys: string) => keys.replace(/\S+/g, formatShortcut);

function formatShortcut(shortcut: string): string {
  // `shortcutOf` says why Control stands for Alt beside a character. An arrow is not one.
  const alt = /^Alt-[^←↑→↓]$/u.test(shortcut) ? "⌃" : "⌥";
  const names: Record<string, string> = isApple()
    ? { Mod: "⌘", Shift: "⇧", Alt: alt }
    : { Mod: t("Ctrl"), Shift: t("Shift"), Delete: t("Delete|key"), Space: t("Space|key") };
  const name = (key: string) => names[key] ?? key.replace(/^./, (first) => first.toUpperCase());
  return shortcut.split("-").map(name).join("+");
}
