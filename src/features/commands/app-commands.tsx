import {
  ArrowDown,
  ArrowUp,
  BookOpen,
  Braces,
  CalendarHeart,
  Cloud,
  Command,
  Download,
  Globe,
  Keyboard,
  ListTree,
  MonitorDown,
  Moon,
  Network,
  PenTool,
  RefreshCw,
  Search,
  Shuffle,
  SquarePen,
  Sun,
  Undo2,
  Upload,
  Waypoints,
} from "lucide-preact";
import { can, hasOthers } from "../../api/session.ts";
import { runSync } from "../../api/sync.ts";
import { t } from "../../locales/i18n.ts";
import { focusNeighbour } from "../../notes/state/focus.ts";
import { isoDay } from "../../ui/dates.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { BACKUP_HREF, href, INSTALL_HREF, SYNC_HREF } from "../../ui/href.ts";
import { catchKeys } from "../../ui/key-catcher.ts";
import { lazy } from "../../ui/lazy.tsx";
import type { MenuItem } from "../../ui/Menu.tsx";
import { setPreferences } from "../../ui/preferences.ts";
import { navigate } from "../../ui/router.ts";
import { showError, undoLast } from "../../ui/toasts.ts";
import { startDrawing } from "../drawing/open.tsx";
import { startExport } from "../export/start-export.tsx";
import { peopleScreens } from "../people/screens.ts";
import { scriptCommands } from "../scripts/commands.ts";
import { SCRIPTS_HREF } from "../scripts/state.ts";
import { vaultCommands } from "../vault/commands.ts";
import { startVisualNote } from "../visual/start-visual-note.ts";
import {
  compose,
  focusOrGoHome,
  layoutCommand,
  onThisDayHref,
  openRandomNote,
  screens,
  selectCommand,
} from "./basic-commands.ts";
import { Palette } from "./Palette.tsx";

const ShortcutSheet = lazy(async () => (await import("./ShortcutSheet.tsx")).ShortcutSheet);

export const PALETTE_KEYS = "Mod-k";

export const openPalette = () => openDialog(<Palette commands={appCommands()} />);
export const openShortcuts = () => openDialog(<ShortcutSheet commands={appCommands()} />);
/** The commands that need no note. The keys, the palette and the sheet of shortcuts all come from here. */
export const appCommands = (): MenuItem[] => [
  { label: t("New note"), icon: SquarePen, keys: "Alt-c", run: compose },
  { label: t("New drawing"), icon: PenTool, run: () => startDrawing().catch(showError) },
  { label: t("New mind map"), icon: Network, run: () => startVisualNote("MIND_MAP") },
  { label: t("New relation map"), icon: Waypoints, run: () => startVisualNote("RELATION_MAP") },
  { label: t("New web page"), icon: Globe, run: () => startVisualNote("WEB_PAGE") },
  { label: t("Search"), icon: Search, keys: "/", run: () => focusOrGoHome("input[type=search]") },
  { label: t("Command palette"), icon: Command, keys: PALETTE_KEYS, run: openPalette },
  ...[...screens(), ...(hasOthers() ? peopleScreens() : [])].map(({ path, label, icon, keys }) => ({
    label: t("Go to {screen}", { screen: label }),
    icon,
    keys,
    run: () => navigate(href(path)),
  })),
  {
    label: t("Write today’s note"),
    icon: BookOpen,
    keys: "Alt-t",
    async run() {
      catchKeys();
      await (await import("../journal/open-journal.ts")).writeJournal(isoDay(new Date()));
    },
  },
  {
    label: t("Go to the tree"),
    icon: ListTree,
    keys: "Alt-g e",
    run: async () => (await import("../tree/tree-state.ts")).focusTree(),
  },
  { label: t("On this day"), icon: CalendarHeart, keys: "Alt-g d", run: () => navigate(onThisDayHref()) },
  { label: t("Random note"), icon: Shuffle, keys: "Alt-g r", run: openRandomNote },
  { label: t("Next note"), icon: ArrowDown, keys: "j", run: () => focusNeighbour(1) },
  { label: t("Previous note"), icon: ArrowUp, keys: "k", run: () => focusNeighbour(-1) },
  { label: t("Undo"), icon: Undo2, keys: "Mod-z", run: undoLast },
  layoutCommand(),
  selectCommand(),
  { label: t("Export everything"), icon: Download, run: () => startExport() },
  { label: t("Backup and import"), icon: Upload, run: () => navigate(BACKUP_HREF) },
  { label: t("Install Satchel"), icon: MonitorDown, run: () => navigate(INSTALL_HREF) },
  { label: t("Sync and devices"), icon: Cloud, run: () => navigate(SYNC_HREF) },
  ...(can("LINKED") ? [{ label: t("Sync now"), icon: RefreshCw, run: () => runSync().catch(showError) }] : []),
  ...vaultCommands(),
  { label: t("Light theme"), icon: Sun, run: () => setPreferences({ theme: "light" }) },
  { label: t("Dark theme"), icon: Moon, run: () => setPreferences({ theme: "dark" }) },
  { label: t("Keyboard shortcuts"), icon: Keyboard, keys: "?", run: openShortcuts },
  { label: t("Scripts and widgets"), icon: Braces, run: () => navigate(SCRIPTS_HREF) },
  ...scriptCommands(),
];
