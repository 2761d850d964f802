/**
 * On a computer with much memory, Chromium lets some 100 MB of scrolled-past items pile up before it collects them.
 * A large buffer counts towards its limit and so starts a collection, but takes no memory, since it is never touched.
 */

const ITEMS_BETWEEN_COLLECTIONS = 25;
/** A collection amid scrolling could cost a frame. */
const REST = 300;
const BUFFER_BYTES = 128e6;
const hasMuchMemory = "deviceMemory" in navigator && Number(navigator.deviceMemory) >= 8;

let [count, timer] = [0, 0];

export function countItem(): void {
  if (++count < ITEMS_BETWEEN_COLLECTIONS || !hasMuchMemory) return;
  clearTimeout(timer);
  timer = window.setTimeout(() => {
    count = 0;
    // Dropped at once, it may go in a quick pass over new objects, which leaves the items where they are.
    setTimeout((_held: ArrayBuffer) => {}, REST, new ArrayBuffer(BUFFER_BYTES));
  }, REST);
}
