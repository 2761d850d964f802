const CONTROL = "button, a, input[type=checkbox], input[type=radio], label, summary";

/** The controls at work, each with the name that it had: the element of "Start" may be drawn again as "Stop". */
const working = new WeakMap<Element, string | null>();

/** The control that took the first click of the series, and whether that began such work. */
let firstClick: { control: WeakRef<Element>; beganWork: boolean } | undefined;

/**
 * Runs a control's handler. One that gives a promise makes or changes something, so it is not run again before that
 * settles, nor by the rest of a double click. Any other, such as "Next", counts every press.
 */
export function pressOnce<Press extends Event>(event: Press, handler: (event: Press) => unknown): void {
  const control = event.currentTarget;
  if (!(control instanceof Element)) return;
  const name = control.getAttribute("aria-label") ?? control.textContent;
  if (working.get(control) === name) return;
  const work = handler(event);
  if (!(work instanceof Promise)) return;
  working.set(control, name);
  if (firstClick?.control.deref() === control) firstClick.beganWork = true;
  work.finally(() => working.delete(control));
}

const controlOf = ({ target }: Event) => (target instanceof Element ? target.closest(CONTROL) : null);

function isSurplus(event: MouseEvent): boolean {
  if (event.detail < 2 || !firstClick) return false;
  if (firstClick.beganWork) return true;
  // The first click closed a menu or removed a row, and the second meets what lay under it.
  const first = firstClick.control.deref();
  return event.detail === 2 && !first?.isConnected && controlOf(event) !== null;
}

// Cancelling the press keeps the focus where the first click put it.
window.addEventListener("mousedown", (event) => isSurplus(event) && event.preventDefault(), { capture: true });

window.addEventListener(
  "click",
  (event) => {
    if (isSurplus(event)) {
      event.preventDefault();
      event.stopPropagation();
    } else if (event.detail === 1) {
      const control = controlOf(event);
      firstClick = control ? { control: new WeakRef(control), beganWork: false } : undefined;
    }
  },
  { capture: true },
);
