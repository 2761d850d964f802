import { LayoutDashboard, Rows3, SquareCheck } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { selecting } from "../../notes/state/selection.ts";
import { preferences, setPreferences } from "../../ui/preferences.ts";
import type { Command } from "../../ui/registries.ts";
import { navigate } from "../../ui/router.ts";

/** The menu beside the search box. */
export function listCommands(): Command[] {
  const isList = preferences.value.layout === "list";
  return [
    {
      order: 160,
      label: isList ? t("Masonry layout") : t("List layout"),
      icon: isList ? LayoutDashboard : Rows3,
      keys: "Alt-l",
      run: () => setPreferences({ layout: isList ? "masonry" : "list" }),
    },
    { order: 170, label: t("Select notes"), icon: SquareCheck, run: startSelecting },
  ];
}

function startSelecting(): void {
  if (!document.querySelector(".virtual-item article")) navigate("#/");
  selecting.value = true;
}
