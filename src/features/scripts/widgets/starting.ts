import { recall, shelf } from "../../../api/shelf.ts";

/** Phones run a frame on the page's thread, where a hang cannot be ended. A widget that hung is then not started again unasked. */

const STARTING = "widgets-starting";
const starting = new Set<string>();

export const hungLastTime = new Set(recall(STARTING)?.split(" "));

const keep = () => shelf.keep(STARTING, [...starting, ...hungLastTime].join(" ") || undefined);

export function markStarting(name: string): void {
  hungLastTime.delete(name);
  starting.add(name);
  keep();
}

export function markStarted(name: string): void {
  if (starting.delete(name)) keep();
}

window.addEventListener("pagehide", () => [...starting].map(markStarted));
