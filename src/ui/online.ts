import { signal } from "@preact/signals";

/** As far as the browser knows. */
export const isOnline = signal(navigator.onLine);

for (const type of ["online", "offline"]) {
  window.addEventListener(type, () => {
    isOnline.value = navigator.onLine;
  });
}
