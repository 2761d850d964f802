import { signal } from "@preact/signals";
import { shelf } from "./shelf.ts";

/** Whether the browser has promised never to evict the notes. Unknown until it has been asked. */
export const isPromised = signal<boolean>();

let asked = false;

/** Firefox asks the person. The other browsers decide by themselves, and agree for an installed app. */
export async function requestPromise(): Promise<void> {
  isPromised.value = await shelf.persist();
}

/** Asks once. Firefox shows a prompt, so this waits for a first note. */
export function askToPersist(): void {
  if (asked) return;
  asked = true;
  requestPromise();
}
