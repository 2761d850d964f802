import { Play } from "lucide-preact";
import type { Script } from "../../../worker/contract/scripts.ts";
import { t } from "../../locales/i18n.ts";
import { currentNote } from "../../notes/state/focus.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { runAndTell } from "./run-script.ts";
import { readShortcut } from "./shortcut.ts";
import { activeScripts } from "./state.ts";

export const commandFor = (script: Script, note = currentNote()): MenuItem => ({
  label: t("Run: {title}", { title: script.title }),
  icon: Play,
  keys: readShortcut(script.shortcut),
  run: () => runAndTell(script, note?.name),
});

export const scriptCommands = () => activeScripts("SCRIPT").map((script) => commandFor(script));
