import { signal } from "@preact/signals";

/** What the first screen has to know about keeping the notes safe. All else in this folder loads later. */

export interface InstallPrompt extends Event {
  prompt(): Promise<unknown>;
}

/** The one step that the notice on the timeline offers. */
export type Step = "moveToApp" | "bringNotes" | "askBrowser" | "install" | "chooseFolder" | "backUp";

/** Set while the notice is due. */
export const nextStep = signal<Step>();

/** Set while the browser is ready to install the app. Only Chromium has this. */
export const installPrompt = signal<InstallPrompt>();

/** The browser says it once, at any time after the page has loaded. */
export function catchInstallPrompt(): void {
  window.addEventListener("beforeinstallprompt", (event) => {
    // Or a phone puts its own banner on the first screen.
    event.preventDefault();
    installPrompt.value = event as InstallPrompt;
  });
}
