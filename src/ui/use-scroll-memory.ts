import { useLayoutEffect } from "preact/hooks";
import { randomId } from "../../worker/contract/ids.ts";
import { onResize } from "./resize.ts";

/** A page grows for a moment, as its parts arrive. */
const RESTORE_TIMEOUT = 3000;

/** By entry of the history. */
const positions = new Map<string, number>();

export const isRevisit = () => positions.has(history.state?.entry);

/** Back and Forward find the page scrolled as it was left. */
export function useScrollMemory(): void {
  useLayoutEffect(() => {
    const entry: string = history.state?.entry ?? randomId();
    history.replaceState({ ...history.state, entry }, "");
    const wanted = positions.get(entry) ?? 0;
    const listening = new AbortController();
    const { signal } = listening;
    let isRestoring = wanted > 0;
    const restore = () => isRestoring && window.scrollTo(0, wanted);
    const giveUp = () => {
      isRestoring = false;
    };
    const stopWatching = onResize(document.body, restore);
    const timer = setTimeout(giveUp, RESTORE_TIMEOUT);
    for (const type of ["wheel", "pointerdown", "keydown"])
      window.addEventListener(type, giveUp, { signal, passive: true });
    const remember = () => !isRestoring && history.state?.entry === entry && positions.set(entry, window.scrollY);
    window.addEventListener("scroll", remember, { signal, passive: true });
    // A click can come in the same frame as the last scroll, before its event.
    window.addEventListener("click", remember, { signal, capture: true });
    return () => {
      listening.abort();
      stopWatching();
      clearTimeout(timer);
    };
  }, []);
}
