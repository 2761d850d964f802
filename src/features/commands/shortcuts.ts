import { dialog } from "../../ui/dialogs.ts";
import { catchKeys } from "../../ui/key-catcher.ts";
import { isComposing, strokeOf } from "../../ui/keys.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { offerStrayText } from "../../ui/stray-text.ts";
import { tabIntoScreen } from "../shell/tab-into-screen.ts";
import { appCommands, PALETTE_KEYS } from "./app-commands.tsx";
import { COMPOSER_FIELD, compose } from "./basic-commands.ts";
import { contextShortcuts, DESTRUCTIVE_KEYS } from "./context-commands.ts";
import { createTypingGuard, type Meaning, WAITS } from "./typing-guard.ts";

const TAKES_KEYS =
  "input:not([type=checkbox]), textarea, select, [contenteditable=true], .editor, [role=menu], audio, video";
/** A key that is held down may move through notes, but must not delete one after another. */
const REPEATING = ["j", "k"];
/** These only move the focus or a mark. */
const HARMLESS = ["j", "k", "x"];
/** These lead to a field or a dialog, and what is typed next is meant for that. Within a word they are text. */
const LEADING_AWAY = ["/", "?"];
const COMPOSE_KEYS = "c";
const MODIFIERS = ["Shift", "Control", "Alt", "AltGraph", "Meta", "CapsLock", "Dead"];

const guard = createTypingGuard({
  redirect(text) {
    if (!document.querySelector(COMPOSER_FIELD)) return false;
    catchKeys(text);
    compose();
    return true;
  },
  offer: offerStrayText,
});

const isWithin = ({ target }: Event, selector: string) => target instanceof Element && !!target.closest(selector);

document.addEventListener("pointerdown", guard.doubt);
document.addEventListener("focusin", (event) => {
  if (!isWithin(event, `${TAKES_KEYS}, dialog`)) return;
  guard.cancel();
  guard.doubt();
});

const allCommands = (): MenuItem[] => [...contextShortcuts(), ...appCommands()];
const commandFor = (keys: string) => allCommands().find((command) => command.keys === keys);

export function runShortcut(event: KeyboardEvent): void {
  tabIntoScreen(event);
  if (event.defaultPrevented || isComposing(event) || dialog.value || MODIFIERS.includes(event.key)) return;
  const stroke = strokeOf(event);
  if (stroke !== PALETTE_KEYS && isWithin(event, TAKES_KEYS)) return;
  const character = characterOf(event, stroke);
  if (character) takeCharacter(event, character, stroke);
  else takeOtherKey(event, stroke);
}

/** What the key would type. Space and Enter press the control that has the focus, unless they follow a letter. */
function characterOf({ key }: KeyboardEvent, stroke: string): string | undefined {
  if (stroke === " " || stroke === "Enter") return guard.isInWord() ? key.replace("Enter", "\n") : undefined;
  return stroke.length === 1 ? key : undefined;
}

function takeCharacter(event: KeyboardEvent, character: string, stroke: string): void {
  if (event.repeat && !REPEATING.includes(stroke)) return;
  event.preventDefault();
  const isCapital = event.shiftKey && /\p{L}/u.test(character);
  guard.character(character, isCapital ? { kind: "none" } : meaningOf(stroke));
}

function meaningOf(stroke: string): Meaning {
  const prefix = guard.prefix();
  const keys = prefix ? `${prefix} ${stroke}` : stroke;
  const command = commandFor(keys);
  if (!command) return { kind: allCommands().some((other) => other.keys?.startsWith(`${keys} `)) ? "prefix" : "none" };
  const isHarmless = HARMLESS.includes(keys) || LEADING_AWAY.includes(keys);
  const changesNote = DESTRUCTIVE_KEYS.includes(keys);
  // While this key waits, the command before it may take its note away.
  const run = changesNote ? () => commandFor(keys)?.run() : command.run;
  return { kind: "command", run, isHarmless, changesNote, wait: waitOf(keys) };
}

function waitOf(keys: string): number {
  if (DESTRUCTIVE_KEYS.includes(keys)) return WAITS.slow;
  return keys === COMPOSE_KEYS ? WAITS.short : WAITS.usual;
}

function takeOtherKey(event: KeyboardEvent, stroke: string): void {
  if (guard.isInWord() && (stroke === "Backspace" || stroke === "Delete")) {
    event.preventDefault();
    if (stroke === "Backspace") guard.backspace();
    return;
  }
  if (stroke === "Escape") guard.cancel();
  else guard.settle();
  const command = commandFor(stroke);
  if (!command || event.repeat) return;
  event.preventDefault();
  command.run();
}
