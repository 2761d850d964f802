import "./key-catcher.css";
import { t } from "../locales/i18n.ts";
import { isComposing } from "./keys.ts";
import { offerStrayText } from "./stray-text.ts";

/** Takes what is typed while a page loads, and passes it to the text field that next gains the focus. */

const CATCH_TIMEOUT = 10_000;
const TEXT_FIELD = "textarea:not([readonly]), [contenteditable=true]";

let catching: { box: HTMLTextAreaElement; before: Element | null; listening: AbortController } | undefined;

/** Call it in the event that asks for the page: the next key may come before any promise settles. */
export function catchKeys(text = ""): void {
  if (!catching) {
    const box = Object.assign(document.createElement("textarea"), {
      className: "key-catcher",
      ariaLabel: t("Opening the note"),
      tabIndex: -1,
      autocomplete: "off",
    });
    const listening = new AbortController();
    catching = { box, before: document.activeElement, listening };
    const timer = setTimeout(releaseKeys, CATCH_TIMEOUT);
    listening.signal.addEventListener("abort", () => clearTimeout(timer));
    box.addEventListener("keydown", (event) => event.key === "Escape" && !isComposing(event) && releaseKeys());
    // A field places its caret after it takes the focus.
    document.addEventListener("focusin", () => queueMicrotask(passOn), { signal: listening.signal });
    document.body.append(box);
  }
  catching.box.value += text;
  catching.box.focus({ preventScroll: true });
}

/** For when no field will come. */
export function releaseKeys(): void {
  const before = document.activeElement === catching?.box && catching.before;
  offerStrayText(stop());
  if (before instanceof HTMLElement) before.focus({ preventScroll: true });
}

function passOn(): void {
  const field = document.activeElement;
  if (!catching || field === catching.box || !(field instanceof HTMLElement) || !field.matches(TEXT_FIELD)) return;
  const text = stop();
  // In a title, Enter leads on to the next field.
  const end = field.enterKeyHint === "next" ? text.indexOf("\n") : -1;
  const own = end < 0 ? text : text.slice(0, end);
  // Only this command types as a key does, into a textarea and into CodeMirror alike.
  if (own && !document.execCommand("insertText", false, own)) offerStrayText(own);
  if (end < 0) return;
  catchKeys(text.slice(end + 1));
  field.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
}

function stop(): string {
  const { box, listening } = catching ?? {};
  catching = undefined;
  listening?.abort();
  box?.remove();
  return box?.value ?? "";
}
