import { sealer } from "../../api/shelf.ts";
import { getDraftKeys, isUnlocked } from "../../api/vault.ts";
import { createSealer } from "./sealer.ts";

/** Gives this tab the keys to its drafts, unless the notes lock again meanwhile. */
export async function takeDraftKeys(): Promise<void> {
  const made = await createSealer(await getDraftKeys());
  if (isUnlocked.peek()) sealer.value = made;
}
