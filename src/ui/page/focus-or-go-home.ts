import { pause } from "../../../worker/contract/pause.ts";
import { navigate, route } from "../router.ts";

/** Gives the focus to a field of this screen, or else to that of the timeline. */
export async function focusOrGoHome(selector: string): Promise<void> {
  if (!document.querySelector(selector)) {
    navigate("#/", { replace: route.value.path === "/new" });
    await pause();
  }
  const field = document.querySelector<HTMLElement>(selector);
  const selection = getSelection();
  const hasLostCaret = field?.isContentEditable && !field.contains(selection?.anchorNode ?? null);
  field?.focus();
  // The browser would put it before the text that is there.
  if (hasLostCaret) selection?.collapse(field, field.childNodes.length);
  field?.scrollIntoView({ block: "nearest" });
}
