import { SquarePen } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { compose } from "../../notes/editor/compose.ts";
import type { Command } from "../../ui/registries.ts";
import { listCommands } from "./list-commands.ts";

export const commands = (): Command[] => [
  { order: 10, label: t("New note"), icon: SquarePen, keys: "Alt-c", run: compose },
  ...listCommands(),
];
