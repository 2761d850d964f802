import { computed, signal } from "@preact/signals";
import type { NoteProps } from "../../notes/registries.ts";
import { remembered } from "../../ui/remembered.ts";
import { route } from "../../ui/router.ts";

const roomyScreen = matchMedia("(min-width: 1100px)");
const isRoomy = signal(roomyScreen.matches);
roomyScreen.addEventListener("change", ({ matches }) => {
  isRoomy.value = matches;
});

const besideNote = remembered("panel", false);
/** Where there is no room beside the note, the panel takes its place, until another note is opened. */
const overNote = signal(false);

export const panelOpen = computed(() => (isRoomy.value ? besideNote : overNote).value);

export const showsPanel = ({ note }: NoteProps) => panelOpen.value && !note.locked;

export function togglePanel(): void {
  (isRoomy.value ? besideNote : overNote).value = !panelOpen.value;
}

export const openPanel = () => panelOpen.value || togglePanel();

export function revealNote(): void {
  overNote.value = false;
}

route.subscribe(revealNote);
