import { dialog } from "../../ui/dialogs.ts";
import { characterOf, isComposing, isModifier, shortcutOf } from "../../ui/keys.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { commands } from "../../ui/registries.ts";
import { contextShortcuts } from "./context-commands.ts";
import { PALETTE_KEYS } from "./entries.tsx";
import { dropKeptCharacters, keepCharacter, keptCharacters, typeLoose } from "./loose-typing.ts";
import { tabIntoScreen } from "./tab-into-screen.ts";

const TAKES_KEYS =
  "input:not([type=checkbox], [type=radio]), textarea, select, [contenteditable=true], [role=menu], audio, video";
const MODAL = "dialog[open], [aria-modal]";
/** The only letters that are shortcuts without Alt. They move the focus or a mark, and change no note. */
const PLAIN_LETTERS = ["j", "k", "x"];
/** A key that is held down may move through notes, but must not delete one after another. */
const REPEATING = ["j", "k"];

/** The first part of a sequence such as `Alt-g t`, until the next key. */
let prefix = "";

const isWithin = ({ target }: Event, selector: string) => target instanceof Element && !!target.closest(selector);

function allCommands(): MenuItem[] {
  // A script keeps the Alt key that its author gave it. It cannot take Undo or the palette.
  const scripts = commands.entries().filter(({ hasUserKeys, keys }) => hasUserKeys && keys?.startsWith("Alt-"));
  return [...scripts, ...contextShortcuts(), ...commands.entries()];
}

document.addEventListener("pointerdown", () => {
  prefix = "";
});

export function runShortcut(event: KeyboardEvent): void {
  tabIntoScreen(event);
  if (event.defaultPrevented || isComposing(event) || dialog.value || isModifier(event)) return;
  const isInField = isWithin(event, TAKES_KEYS) || document.querySelector(MODAL);
  if (isInField && shortcutOf(event) !== PALETTE_KEYS) dropKeptCharacters();
  else if (!takeCommand(event)) takeText(event);
}

function takeCommand(event: KeyboardEvent): boolean {
  const pressed = shortcutOf(event);
  // Alt may still be down for the second key.
  const keys = prefix ? `${prefix} ${pressed.replace(/^Alt-/, "")}` : pressed;
  const isLetter = PLAIN_LETTERS.includes(keys);
  const isCapital = isLetter && event.key !== event.key.toLowerCase();
  const candidates = isCapital || (isWithin(event, ".editor") && keys !== PALETTE_KEYS) ? [] : allCommands();
  const command = candidates.find((candidate) => candidate.keys === keys || candidate.keys?.startsWith(`${keys} `));
  if (event.repeat && !REPEATING.includes(keys)) return !!command || !!prefix;
  prefix = command && command.keys !== keys ? keys : "";
  if (!command) return false;
  event.preventDefault();
  // No word begins with `jj`, so a long walk through a list leaves one letter.
  if (!isLetter || keptCharacters().endsWith(event.key)) dropKeptCharacters();
  if (isLetter) keepCharacter(event.key);
  if (!prefix) command.run();
  return true;
}

function takeText(event: KeyboardEvent): void {
  const character = characterOf(event);
  const isBlank = character?.trim() === "";
  const isOnCard = event.target instanceof Element && event.target.matches("article");
  if (!character || (isBlank && !keptCharacters())) {
    // Space and Enter press the control that has the focus, unless they follow a letter.
    dropKeptCharacters();
  } else if (isBlank && isOnCard) {
    // Space goes on scrolling after `j`.
    keepCharacter(character);
  } else {
    event.preventDefault();
    typeLoose(character);
  }
}
