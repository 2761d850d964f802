import { randomId } from "../../worker/contract/ids.ts";

/** Names one stay on a screen. Edits that no editor makes, as of a title or a mind map, make one version for each stay. */
export const visit = { id: randomId() };

export function startVisit(): void {
  visit.id = randomId();
}

document.addEventListener("visibilitychange", () => document.hidden || startVisit());
