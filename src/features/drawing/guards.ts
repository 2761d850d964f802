import type { AppState, ExcalidrawImperativeAPI } from "@excalidraw/excalidraw/types";
import { t } from "../../locales/i18n.ts";
import { shortcutOf } from "../../ui/keys.ts";
import { showError } from "../../ui/toasts.ts";

/** These open its library and search, or save a file of its own. */
const UNUSED_KEYS = ["Mod-f", "Mod-o", "Mod-Shift-s", "Mod-Shift-e"];

interface Guards {
  api(): ExcalidrawImperativeAPI | undefined;
  onEscape(): void;
  signal: AbortSignal;
}

/** Keeps from Excalidraw what does not fit here, and from the app what is meant for the drawing. */
export function guardBoard(element: HTMLElement, { api, onEscape, signal }: Guards): void {
  function onKeyDown(event: KeyboardEvent): void {
    const now = api()?.getAppState();
    if (UNUSED_KEYS.includes(shortcutOf(event))) event.stopPropagation();
    if (event.key !== "Escape" || !now) return;
    // With its links hidden, the help has nothing to take the focus, and so misses the key.
    if (now.openDialog?.name === "help") api()?.updateScene({ appState: { openDialog: null } });
    else if (hasNothingToCancel(now)) onEscape();
  }

  function onDrop(event: DragEvent): void {
    const [file] = event.dataTransfer?.files ?? [];
    // Excalidraw would put a drawing from a file in the place of this one.
    if (!file || file.type.startsWith("image/")) return;
    event.preventDefault();
    event.stopPropagation();
    showError(t("Only images can be dropped on a drawing."));
  }

  element.parentElement?.addEventListener("keydown", onKeyDown, { signal, capture: true });
  element.addEventListener("drop", onDrop, { signal, capture: true });
  // Further up, the app would attach the image to a new note as well.
  element.parentElement?.addEventListener(
    "drop",
    (event) => {
      event.preventDefault();
      event.stopPropagation();
    },
    { signal },
  );
}

const hasNothingToCancel = (state: AppState) =>
  ["selection", "freedraw", "hand"].includes(state.activeTool.type) &&
  Object.keys(state.selectedElementIds).length === 0 &&
  !(state.newElement || state.editingTextElement || state.editingFrame || state.errorMessage) &&
  !(state.openDialog || state.openMenu || state.openPopup || state.contextMenu);
