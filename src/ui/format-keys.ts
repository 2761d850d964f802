import { t } from "../locales/i18n.ts";

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.platform);

/** Keys are written as CodeMirror writes them: `Mod-Shift-k`, or `g t` for one after the other. */
export function formatKeys(keys: string): string {
  const names: Record<string, string> = IS_APPLE
    ? { Mod: "⌘", Shift: "⇧", Alt: "⌥" }
    : { Mod: t("Ctrl"), Shift: t("Shift"), Delete: t("Delete|key"), Space: t("Space|key") };
  const name = (key: string) => names[key] ?? key.replace(/^./, (first) => first.toUpperCase());
  return keys.replace(/\S+/g, (stroke) => stroke.split("-").map(name).join("+"));
}
