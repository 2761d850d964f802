import { Search } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { focusOrGoHome } from "../../ui/page/focus-or-go-home.ts";
import type { Command } from "../../ui/registries.ts";

export const commands = (): Command[] => [
  { order: 60, label: t("Search"), icon: Search, keys: "/", run: () => focusOrGoHome("input[type=search]") },
];
