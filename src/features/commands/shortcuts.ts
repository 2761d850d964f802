import { dialog } from "../../ui/dialogs.ts";
import { isComposing, strokeOf } from "../../ui/keys.ts";
import { currentNote } from "../notes/focus.ts";
import { tabIntoScreen } from "../shell/tab-into-screen.ts";
import { appCommands, PALETTE_KEYS } from "./app-commands.tsx";
import { commandsFor } from "./note-commands.ts";

const SEQUENCE_TIME = 1500;
const TAKES_KEYS =
  "input:not([type=checkbox]), textarea, select, [contenteditable=true], .editor, [role=menu], audio, video";

let opening = { stroke: "", time: 0 };

export function runShortcut(event: KeyboardEvent): void {
  tabIntoScreen(event);
  if (event.defaultPrevented || isComposing(event) || dialog.value) return;
  const stroke = strokeOf(event);
  if (stroke !== PALETTE_KEYS && event.target instanceof Element && event.target.closest(TAKES_KEYS)) return;
  const keys =
    event.timeStamp - opening.time < SEQUENCE_TIME && opening.stroke ? `${opening.stroke} ${stroke}` : stroke;
  const note = currentNote();
  const commands = [...(note ? commandsFor(note) : []), ...appCommands()];
  const opens = commands.some((command) => command.keys?.startsWith(`${keys} `));
  opening = { stroke: opens ? keys : "", time: event.timeStamp };
  const command = commands.find((candidate) => candidate.keys === keys);
  // A key that is held down may move through notes, but must not delete one after another.
  if (!command || (event.repeat && !"jk".includes(keys))) return;
  event.preventDefault();
  command.run();
}
