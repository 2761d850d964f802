import { ArrowDown, ArrowUp, Command as CommandIcon, Keyboard, Undo2 } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { editorCommands, noteCommands } from "../../notes/registries.ts";
import { focusNeighbour } from "../../notes/state/focus.ts";
import { Button } from "../../ui/Button.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { href } from "../../ui/href.ts";
import { lazy } from "../../ui/lazy.tsx";
import type { NavigationLink, SettingsRow } from "../../ui/registries.ts";
import { commands as allCommands, type Command, shownLinks } from "../../ui/registries.ts";
import { navigate } from "../../ui/router.ts";
import { Setting } from "../../ui/settings/Setting.tsx";
import { undoLast } from "../../ui/toasts.ts";
import { Palette } from "./Palette.tsx";

const ShortcutSheet = lazy(async () => {
  const [loaded] = await Promise.all([
    import("./ShortcutSheet.tsx"),
    allCommands.load(),
    noteCommands.load(),
    editorCommands.load(),
  ]);
  return loaded.ShortcutSheet;
});

export const PALETTE_KEYS = "Mod-k";

export const openPalette = () => openDialog(<Palette commands={allCommands.entries()} />);
const openShortcuts = () => openDialog(<ShortcutSheet />);

export const commands = (): Command[] => [
  { order: 70, label: t("Command palette"), icon: CommandIcon, keys: PALETTE_KEYS, run: openPalette },
  ...shownLinks().map(goToCommand),
  { order: 130, label: t("Next note"), icon: ArrowDown, keys: "j", run: () => focusNeighbour(1) },
  { order: 140, label: t("Previous note"), icon: ArrowUp, keys: "k", run: () => focusNeighbour(-1) },
  { order: 150, label: t("Undo"), icon: Undo2, keys: "Mod-z", run: undoLast },
  { order: 270, label: t("Keyboard shortcuts"), icon: Keyboard, keys: "?", run: openShortcuts },
];

export const settingsRows = (): SettingsRow[] => [
  {
    group: "device",
    order: 40,
    content: (
      <Setting title={t("Keyboard")}>
        <Button onClick={openShortcuts}>{t("Show shortcuts")}</Button>
      </Setting>
    ),
  },
];

function goToCommand({ path, label, icon, keys }: NavigationLink): Command {
  return { order: 80, label: t("Go to {screen}", { screen: label() }), icon, keys, run: () => navigate(href(path)) };
}
