import { Globe, Network, Waypoints } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { isThere } from "../../notes/actions/conditions.ts";
import type { EmbedView, NoteCommand } from "../../notes/registries.ts";
import type { Command } from "../../ui/registries.ts";
import { embedMap } from "./note-view.tsx";
import { startVisualNote } from "./start-visual-note.ts";

export const commands = (): Command[] => [
  { order: 30, label: t("New mind map"), icon: Network, run: () => startVisualNote("MIND_MAP") },
  { order: 40, label: t("New relation map"), icon: Waypoints, run: () => startVisualNote("RELATION_MAP") },
  { order: 50, label: t("New web page"), icon: Globe, run: () => startVisualNote("WEB_PAGE") },
];

export const noteCommands = (): NoteCommand[] => [
  {
    order: 80,
    label: t("Show as mind map"),
    icon: Network,
    when: (note) => isThere(note) && !note.locked && note.type === "MARKDOWN",
    run: async (note) => (await import("./mind-map/MindMapDialog.tsx")).openMindMap(note),
  },
];

export const embedViews = (): EmbedView[] => [{ draw: embedMap }];
