/**
 * Text that is typed outside any field goes to the composer.
 *
 * A few characters only move the focus or a mark, such as `j` in a list or a title's first letters in the tree. They may
 * as well begin a word. So they are kept, and go along if text follows them, however late it comes.
 */

import { compose, EDITOR_FIELD } from "../../notes/editor/compose.ts";
import { catchKeys } from "../../ui/key-catcher.ts";

let kept = "";

export const keptCharacters = () => kept;

export function keepCharacter(character: string): void {
  kept += character;
}

export function dropKeptCharacters(): void {
  kept = "";
}

/** From one of an editor's buttons, the text goes to that editor. */
export function typeLoose(character: string): void {
  const ownField = document.activeElement?.closest(".editor")?.querySelector<HTMLElement>(EDITOR_FIELD);
  catchKeys(kept + character);
  dropKeptCharacters();
  if (ownField) ownField.focus();
  else compose();
}

document.addEventListener("pointerdown", dropKeptCharacters);
window.addEventListener("hashchange", dropKeptCharacters);
