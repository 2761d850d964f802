import {
  Archive,
  BookOpen,
  LayoutDashboard,
  ListTodo,
  NotebookText,
  Paperclip,
  Rows3,
  Settings,
  SquareCheck,
  Trash2,
} from "lucide-preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { pause } from "../../../worker/contract/pause.ts";
import { call } from "../../api/client.ts";
import { t } from "../../locales/i18n.ts";
import { selecting } from "../../notes/state/selection.ts";
import { isoDay } from "../../ui/dates.ts";
import { noteHref, searchHref } from "../../ui/href.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { preferences, setPreferences } from "../../ui/preferences.ts";
import { navigate, route } from "../../ui/router.ts";
import { showError } from "../../ui/toasts.ts";

/** The commands that the first screen shows. The others load after it. */

export const onThisDayHref = () => searchHref(`on:${isoDay(new Date()).slice(5)} before:${new Date().getFullYear()}`);
export const openRandomNote = () =>
  call<Note>("GET", "memos:random").then(({ name }) => navigate(noteHref(name)), showError);

export const screens = () => [
  { path: "/", label: t("Notes"), icon: NotebookText, keys: "Alt-g n" },
  { path: "/journal", label: t("Journal"), icon: BookOpen, keys: "Alt-g j" },
  { path: "/tasks", label: t("Tasks"), icon: ListTodo, keys: "Alt-g t" },
  { path: "/files", label: t("Files"), icon: Paperclip, keys: "Alt-g f" },
  { path: "/archive", label: t("Archive"), icon: Archive, keys: "Alt-g a" },
  { path: "/trash", label: t("Trash"), icon: Trash2, keys: "Alt-g b" },
  { path: "/settings", label: t("Settings"), icon: Settings, keys: "Alt-g s" },
];

export const layoutCommand = (): MenuItem =>
  preferences.value.layout === "list"
    ? {
        label: t("Masonry layout"),
        icon: LayoutDashboard,
        keys: "Alt-l",
        run: () => setPreferences({ layout: "masonry" }),
      }
    : { label: t("List layout"), icon: Rows3, keys: "Alt-l", run: () => setPreferences({ layout: "list" }) };

export const selectCommand = (): MenuItem => ({
  label: t("Select notes"),
  icon: SquareCheck,
  run() {
    if (!document.querySelector(".virtual-item article")) navigate("#/");
    selecting.value = true;
  },
});

export const EDITOR_FIELD = ":is(textarea, .cm-content)";
export const compose = () => focusOrGoHome(`.composer ${EDITOR_FIELD}`);

export async function focusOrGoHome(selector: string): Promise<void> {
  if (!document.querySelector(selector)) {
    navigate("#/", { replace: route.value.path === "/new" });
    await pause();
  }
  const field = document.querySelector<HTMLElement>(selector);
  const selection = getSelection();
  const hasLostCaret = field?.isContentEditable && !field.contains(selection?.anchorNode ?? null);
  field?.focus();
  // The browser would put it before the text that is there.
  if (hasLostCaret) selection?.collapse(field, field.childNodes.length);
  field?.scrollIntoView({ block: "nearest" });
}
