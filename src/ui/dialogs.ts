import { signal } from "@preact/signals";
import type { VNode } from "preact";

/** The dialog that is open. It lives outside the screens, so a card can open one and then scroll away. */
export const dialog = signal<VNode>();

export function openDialog(content: VNode): void {
  dialog.value = content;
}

export function closeDialog(): void {
  dialog.value = undefined;
}
