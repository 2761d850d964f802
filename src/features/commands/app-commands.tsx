import {
  Archive,
  ArrowDown,
  ArrowUp,
  BookOpen,
  CalendarHeart,
  Command,
  Download,
  Keyboard,
  LayoutDashboard,
  ListTodo,
  ListTree,
  Moon,
  NotebookText,
  Paperclip,
  Rows3,
  Search,
  Settings,
  Shuffle,
  SquareCheck,
  SquarePen,
  Sun,
  Trash2,
  Undo2,
  Upload,
} from "lucide-preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { pause } from "../../../worker/contract/pause.ts";
import { call } from "../../api/client.ts";
import { firstScreen } from "../../api/first-screen.ts";
import { isoDay } from "../../ui/dates.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { BACKUP_HREF, href, noteHref, searchHref } from "../../ui/href.ts";
import { t } from "../../ui/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import type { MenuItem } from "../../ui/Menu.tsx";
import { navigate, route } from "../../ui/router.ts";
import { showError, undoLast } from "../../ui/toasts.ts";
import { startExport } from "../export/start-export.tsx";
import { focusNeighbour } from "../notes/focus.ts";
import { selecting } from "../selection/selection.ts";
import { preferences, setPreferences } from "../settings/preferences.ts";

const Palette = lazy(async () => (await import("./Palette.tsx")).Palette, firstScreen);
const ShortcutSheet = lazy(async () => (await import("./ShortcutSheet.tsx")).ShortcutSheet);

export const PALETTE_KEYS = "Mod-k";

export const openPalette = () => openDialog(<Palette commands={appCommands()} />);
export const openShortcuts = () => openDialog(<ShortcutSheet commands={appCommands()} />);
export const onThisDayHref = () => searchHref(`on:${isoDay(new Date()).slice(5)} before:${new Date().getFullYear()}`);
export const openRandomNote = () =>
  call<Note>("GET", "memos:random").then(({ name }) => navigate(noteHref(name)), showError);

export const screens = () => [
  { path: "/", label: t("Notes"), icon: NotebookText, keys: "g n" },
  { path: "/journal", label: t("Journal"), icon: BookOpen, keys: "g j" },
  { path: "/tasks", label: t("Tasks"), icon: ListTodo, keys: "g t" },
  { path: "/files", label: t("Files"), icon: Paperclip, keys: "g f" },
  { path: "/archive", label: t("Archive"), icon: Archive, keys: "g a" },
  { path: "/trash", label: t("Trash"), icon: Trash2, keys: "g b" },
  { path: "/settings", label: t("Settings"), icon: Settings, keys: "g s" },
];

export const layoutCommand = (): MenuItem =>
  preferences.value.layout === "list"
    ? { label: t("Masonry layout"), icon: LayoutDashboard, keys: "l", run: () => setPreferences({ layout: "masonry" }) }
    : { label: t("List layout"), icon: Rows3, keys: "l", run: () => setPreferences({ layout: "list" }) };

export const selectCommand = (): MenuItem => ({
  label: t("Select notes"),
  icon: SquareCheck,
  run() {
    if (!document.querySelector(".virtual-item article")) navigate("#/");
    selecting.value = true;
  },
});

/** The commands that need no note. The keys, the palette and the sheet of shortcuts all come from here. */
export const appCommands = (): MenuItem[] => [
  { label: t("New note"), icon: SquarePen, keys: "c", run: compose },
  { label: t("Search"), icon: Search, keys: "/", run: () => focusOrGoHome("input[type=search]") },
  { label: t("Command palette"), icon: Command, keys: PALETTE_KEYS, run: openPalette },
  ...screens().map(({ path, label, icon, keys }) => ({
    label: t("Go to {screen}", { screen: label }),
    icon,
    keys,
    run: () => navigate(href(path)),
  })),
  {
    label: t("Write today’s note"),
    icon: BookOpen,
    keys: "t",
    run: async () => (await import("../journal/open-journal.ts")).writeJournal(isoDay(new Date())),
  },
  {
    label: t("Go to the tree"),
    icon: ListTree,
    keys: "g e",
    run: async () => (await import("../tree/tree-state.ts")).focusTree(),
  },
  { label: t("On this day"), icon: CalendarHeart, keys: "g d", run: () => navigate(onThisDayHref()) },
  { label: t("Random note"), icon: Shuffle, keys: "g r", run: openRandomNote },
  { label: t("Next note"), icon: ArrowDown, keys: "j", run: () => focusNeighbour(1) },
  { label: t("Previous note"), icon: ArrowUp, keys: "k", run: () => focusNeighbour(-1) },
  { label: t("Undo"), icon: Undo2, keys: "Mod-z", run: undoLast },
  layoutCommand(),
  selectCommand(),
  { label: t("Export everything"), icon: Download, run: () => startExport() },
  { label: t("Backup and import"), icon: Upload, run: () => navigate(BACKUP_HREF) },
  { label: t("Light theme"), icon: Sun, run: () => setPreferences({ theme: "light" }) },
  { label: t("Dark theme"), icon: Moon, run: () => setPreferences({ theme: "dark" }) },
  { label: t("Keyboard shortcuts"), icon: Keyboard, keys: "?", run: openShortcuts },
];

export const compose = () => focusOrGoHome(".composer :is(textarea, .cm-content)");

async function focusOrGoHome(selector: string): Promise<void> {
  if (!document.querySelector(selector)) {
    navigate("#/", { replace: route.value.path === "/new" });
    await pause();
  }
  const field = document.querySelector<HTMLElement>(selector);
  field?.focus();
  field?.scrollIntoView({ block: "nearest" });
}
