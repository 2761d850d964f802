import { Download } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { isKept } from "../../notes/actions/conditions.ts";
import type { NoteCommand } from "../../notes/registries.ts";
import type { Command } from "../../ui/registries.ts";
import { openNoteExport, startExport } from "./start-export.tsx";

export const commands = (): Command[] => [
  { order: 180, label: t("Export everything"), icon: Download, run: () => startExport() },
];

export const noteCommands = (): NoteCommand[] => [
  { order: 140, label: t("Export"), icon: Download, when: isKept, run: openNoteExport },
];
