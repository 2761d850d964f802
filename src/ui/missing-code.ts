import { infoOf } from "../../worker/contract/errors.ts";
import { NOT_STORED } from "../../worker/contract/loaded.ts";
import { tMessage } from "../locales/i18n.ts";
import { showError } from "./toasts.ts";

/** Of a script or of its styles. Browsers give it no error of its own, so code that throws a TypeError counts too. */
const isFailedFetch = (error: Error) => error instanceof TypeError || /^Unable to preload CSS/.test(error.message);

/**
 * Any lazy import can fail, such as offline before the app is stored. Its error then says what to do, in place of the
 * browser's words, and is shown where nothing catches it: a command would otherwise seem to do nothing.
 */
export function explainMissingCode(): void {
  const explained = new WeakSet<Error>();
  window.addEventListener("vite:preloadError", ({ payload }) => {
    if (!isFailedFetch(payload)) return;
    console.warn(payload.message);
    payload.message = tMessage(NOT_STORED);
    explained.add(payload);
  });
  window.addEventListener("unhandledrejection", (event) => {
    if (!explained.has(event.reason) && infoOf(event.reason).code !== NOT_STORED.code) return;
    event.preventDefault();
    showError(event.reason);
  });
}
