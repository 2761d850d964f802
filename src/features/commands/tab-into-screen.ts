import { computed } from "@preact/signals";
import { landOn } from "../../ui/focus.ts";
import { route } from "../../ui/router.ts";

/** The sidebar has a stop for every tag and busy day. So the first Tab on a new screen goes past it, into the page. */

let isNewScreen = true;

computed(() => route.value.path).subscribe(() => (isNewScreen = true));
// A click sets the place from which Tab goes on. That on a link comes before its screen.
document.addEventListener("pointerdown", () => (isNewScreen = false));

export function tabIntoScreen({ key, shiftKey, target }: KeyboardEvent): void {
  if (key !== "Tab" || !isNewScreen) return;
  isNewScreen = false;
  const main = document.querySelector("main");
  const isOutside = target === document.body || (target instanceof Element && target.closest(".sidebar"));
  if (shiftKey || !main || !isOutside) return;
  // The key itself then moves on to the first control.
  landOn(main);
}
