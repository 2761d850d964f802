import { signal } from "@preact/signals";
import { noteHref } from "../../ui/href.ts";
import { catchKeys, releaseKeys } from "../../ui/key-catcher.ts";
import { navigate } from "../../ui/router.ts";
import { showError } from "../../ui/toasts.ts";

/** What a note's page is to start with, once it is drawn. */
export const arrival = signal<{ name: string; at: "title" | "text" }>();

/** Runs `open`, which leads to a field, and keeps what is typed meanwhile for that field. A failure is shown. */
export function typingAhead(open: () => Promise<void>): Promise<void> {
  catchKeys();
  return open().catch((error) => {
    releaseKeys();
    showError(error);
  });
}

export function openToWrite(name: string, address = noteHref(name)): void {
  arrival.value = { name, at: "text" };
  navigate(address, { replace: location.hash === address });
}

export function openToName(name: string): void {
  arrival.value = { name, at: "title" };
  navigate(noteHref(name));
}
