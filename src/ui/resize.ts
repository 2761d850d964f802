const listeners = new Map<Element, () => void>();

/** One for all: with an observer for each card, Chrome's garbage collections grew longer with every card scrolled past. */
const observer = new ResizeObserver((entries) => {
  for (const { target } of entries) listeners.get(target)?.();
});

/** Calls back before the next paint, and whenever the element changes size. Returns a way to stop. */
export function onResize(element: Element, listener: () => void): () => void {
  listeners.set(element, listener);
  observer.observe(element);
  return () => {
    listeners.delete(element);
    observer.unobserve(element);
  };
}
