/**
 * A card also gets the focus as a side effect: its page opens, an editor or a dialog closes, its neighbour leaves.
 * It is chosen only when a key for moving the focus has led to it, and until the focus moves on or the pointer is used.
 */

const MARK = "data-chosen";

const marked = () => document.querySelector(`[${MARK}]`);

function forget(): void {
  marked()?.removeAttribute(MARK);
}

export function chooseFocusedCard(): void {
  forget();
  if (document.activeElement?.closest("article")) document.activeElement.setAttribute(MARK, "");
}

export const isCardChosen = () => !!document.activeElement?.hasAttribute(MARK);

document.addEventListener("pointerdown", forget);
document.addEventListener("focusin", ({ target }) => {
  if (target !== marked()) forget();
});
document.addEventListener("keyup", ({ key }) => {
  if (key === "Tab") chooseFocusedCard();
});
