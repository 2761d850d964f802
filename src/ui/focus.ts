/** When the element with the focus leaves the page, the browser drops the focus, and the keyboard starts again at the top. */

/** What last had the focus outside a dialog, and all that held it. Weak, since it may show a protected note. */
let trail: WeakRef<HTMLElement>[] = [];

document.addEventListener("focusin", (event) => {
  const path = event.composedPath().filter((target) => target instanceof HTMLElement);
  if (!path[0]?.closest("dialog") && !path[0]?.hasAttribute("data-landing"))
    trail = path.map((holder) => new WeakRef(holder));
});

/** Call as something leaves the page. If the focus then has no element to return to, it goes to what is left around it. */
export function catchFocus(): void {
  setTimeout(() => {
    const [last, ...holders] = trail.map((holder) => holder.deref());
    if (document.activeElement !== document.body || trail.length === 0 || last?.isConnected) return;
    const holder = holders.find((holder) => holder?.isConnected && holder.closest("main, aside"));
    landOn(holder ?? document.querySelector("main"));
  });
}

/** Focuses a part of the page, so that Tab goes on to its first control. No key that is still down can press it. */
export function landOn(part: HTMLElement | null): void {
  if (part && !part.hasAttribute("tabindex")) {
    const marks = ["tabindex", "data-landing"];
    for (const mark of marks) part.setAttribute(mark, "-1");
    part.addEventListener("blur", () => marks.map((mark) => part.removeAttribute(mark)), { once: true });
  }
  part?.focus({ preventScroll: true });
}
