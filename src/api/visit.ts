import { effect } from "@preact/signals";
import { randomId } from "../../worker/contract/ids.ts";
import { route } from "../ui/router.ts";

/** Names one stay on a screen. Edits that no editor makes, as of a title or a mind map, make one version for each stay. */
export const visit = { id: randomId() };

function startVisit(): void {
  visit.id = randomId();
}

effect(() => void (route.value && startVisit()));
document.addEventListener("visibilitychange", () => document.hidden || startVisit());
