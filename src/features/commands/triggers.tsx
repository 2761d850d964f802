import { Command } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { firstScreen } from "../../api/first-screen.ts";
import { t } from "../../locales/i18n.ts";
import { noteCommands } from "../../notes/registries.ts";
import { IconButton } from "../../ui/Button.tsx";
import { commands } from "../../ui/registries.ts";

/** The two ways in that the first screen has. The commands themselves load after it. */

type Shortcuts = typeof import("./shortcuts.ts");

let shortcuts: Shortcuts | undefined;
let loading: Promise<Shortcuts> | undefined;

export function PaletteButton() {
  async function open(): Promise<void> {
    await loadShortcuts();
    (await import("./entries.tsx")).openPalette();
  }
  return <IconButton icon={Command} label={t("Command palette")} onClick={open} />;
}

export function KeyListener() {
  useEffect(() => {
    document.addEventListener("keydown", runShortcut);
    firstScreen.then(loadShortcuts).catch(console.warn);
    return () => document.removeEventListener("keydown", runShortcut);
  }, []);
  return null;
}

/** A key that comes before the commands have loaded still counts, though too late to keep the browser from acting on it. */
function runShortcut(event: KeyboardEvent): void {
  if (shortcuts) shortcuts.runShortcut(event);
  else loadShortcuts().then((loaded) => loaded.runShortcut(event), console.warn);
}

/** Early keys wait on one promise, which keeps their order: a second `import()` can finish before the first. */
function loadShortcuts(): Promise<Shortcuts> {
  loading ??= Promise.all([import("./shortcuts.ts"), commands.load(), noteCommands.load()]).then(
    ([loaded]) => {
      shortcuts = loaded;
      return loaded;
    },
    (error) => {
      loading = undefined;
      throw error;
    },
  );
  return loading;
}
