import { effect, signal } from "@preact/signals";
import type { VNode } from "preact";
import { route } from "./router.ts";

/** The dialog that is open. It lives outside the screens, so a card can open one and then scroll away. */
export const dialog = signal<VNode>();

/** Those that are known to show nothing of a protected note. Locking closes any other. */
export const plainDialogs = new WeakSet<VNode>();

export function openDialog(content: VNode, { outlastsLock = false } = {}): void {
  if (outlastsLock) plainDialogs.add(content);
  dialog.value = content;
}

export function closeDialog(): void {
  dialog.value = undefined;
}

// A dialog belongs to the screen on which it was opened.
effect(() => {
  if (route.value) closeDialog();
});
