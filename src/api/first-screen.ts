import { pause } from "../../worker/contract/pause.ts";
import { queryClient } from "./cache.ts";
import { LIST_KEY } from "./note-lists.ts";

/** A start that fails still has to find the update that may mend it. */
const START_TIMEOUT = 5000;

const cache = queryClient.getQueryCache();

/** A hidden tab gets no frames. */
const afterFrame = (next: () => void) => (document.hidden ? next() : requestAnimationFrame(next));

/** Resolves once the first screen's list of notes has been drawn, or soon if it has none. What goes around them waits for this. */
export const firstNotes = new Promise<void>((resolve) => {
  setTimeout(resolve, START_TIMEOUT);
  const stop = cache.subscribe(async (event) => {
    if (event.type !== "updated") return;
    stop();
    // The screen's other queries start in this same task.
    await pause();
    await Promise.allSettled(cache.findAll({ queryKey: [LIST_KEY] }).map(({ promise }) => promise));
    // Components hear of an answer by a timer.
    await pause();
    afterFrame(() => setTimeout(resolve));
  });
});

/** For a query that would otherwise hold the first notes up. */
export const afterFirstNotes =
  <Data>(fetchData: () => Promise<Data>) =>
  () =>
    firstNotes.then(fetchData);

/** Resolves once the first screen's data has been drawn. Whatever that screen can do without waits for this. */
export const firstScreen = new Promise<void>((resolve) => {
  setTimeout(resolve, START_TIMEOUT);
  const stop = cache.subscribe((event) => {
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
