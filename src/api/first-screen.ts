import { queryClient } from "./cache.ts";

/** A hidden tab gets no frames. */
const afterFrame = (next: () => void) => (document.hidden ? next() : requestAnimationFrame(next));

/** Resolves once the first screen's data has been drawn. Whatever that screen can do without waits for this. */
export const firstScreen = new Promise<void>((resolve) => {
  // A start that fails still has to find the update that may mend it.
  setTimeout(resolve, 5000);
  const stop = queryClient.getQueryCache().subscribe((event) => {
    if (event.type !== "updated" || queryClient.isFetching() > 0) return;
    afterFrame(() => setTimeout(settle, 200));
  });
  // One answer may have led to the next question.
  function settle(): void {
    if (queryClient.isFetching() > 0) return;
    stop();
    resolve();
  }
});
