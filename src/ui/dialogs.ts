import { effect, signal } from "@preact/signals";
import type { VNode } from "preact";
import { route } from "./router.ts";

/** The dialog that is open. It lives outside the screens, so a card can open one and then scroll away. */
export const dialog = signal<VNode>();

export function openDialog(content: VNode): void {
  dialog.value = content;
}

export function closeDialog(): void {
  dialog.value = undefined;
}

// A dialog belongs to the screen on which it was opened.
effect(() => void (route.value && closeDialog()));
