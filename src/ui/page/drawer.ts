import { computed, effect, signal } from "@preact/signals";
import { remembered } from "../remembered.ts";
import { route } from "../router.ts";
import { toasts } from "../toasts.ts";

const narrowScreen = matchMedia("(max-width: 799px)");

/** On a narrow screen the sidebar is a drawer. */
export const isNarrow = signal(narrowScreen.matches);
export const drawerOpen = signal(false);
/** In the sidebar, in place of the calendar and the tags. */
export const showsTree = remembered("tree", false);

narrowScreen.addEventListener("change", ({ matches }) => {
  isNarrow.value = matches;
  drawerOpen.value = false;
});

// It makes way for a new screen, and for an Undo, which could not be reached behind it.
const newestUndo = computed(() => toasts.value.findLast(({ action }) => action?.isUndo));
for (const cause of [route, newestUndo]) {
  effect(() => {
    if (cause.value) drawerOpen.value = false;
  });
}

export function showTree(): void {
  showsTree.value = true;
  drawerOpen.value = isNarrow.value;
}
