import { signal } from "@preact/signals";

const narrowScreen = matchMedia("(max-width: 799px)");

/** On a narrow screen the sidebar is a drawer. */
export const isNarrow = signal(narrowScreen.matches);
export const drawerOpen = signal(false);

narrowScreen.addEventListener("change", ({ matches }) => {
  isNarrow.value = matches;
  drawerOpen.value = false;
});
