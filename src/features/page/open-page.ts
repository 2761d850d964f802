import { signal } from "@preact/signals";
import { noteHref } from "../../ui/href.ts";
import { navigate } from "../../ui/router.ts";

/** What a note's page is to start with, once it is drawn. */
export const arrival = signal<{ name: string; at: "title" | "text" }>();

export function openToWrite(name: string, address = noteHref(name)): void {
  arrival.value = { name, at: "text" };
  navigate(address, { replace: location.hash === address });
}

export function openToName(name: string): void {
  arrival.value = { name, at: "title" };
  navigate(noteHref(name));
}
