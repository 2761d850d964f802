import { shelf } from "../../api/shelf.ts";

let asked = false;

/** Asks the browser never to evict the notes. Firefox shows a prompt, so this waits for a first note. */
export function askToPersist(): void {
  if (asked) return;
  asked = true;
  shelf.persist();
}
