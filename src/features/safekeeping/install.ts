import { installPrompt } from "./state.ts";

/** Opens the browser's own dialog. Call it in answer to a click. */
export async function install(): Promise<void> {
  const offer = installPrompt.value;
  try {
    await offer?.prompt();
  } finally {
    // An offer works once. If it was declined, the browser makes another.
    if (installPrompt.value === offer) installPrompt.value = undefined;
  }
}
