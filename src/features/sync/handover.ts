import { signal } from "@preact/signals";
import { messageOf } from "../../../worker/contract/errors.ts";
import type { SyncStatus } from "../../../worker/contract/sync.ts";
import { LINK_TOKEN, SERVER_DRAFT } from "../../api/offline-use.ts";
import { shelf } from "../../api/shelf.ts";
import { isLinked } from "../../api/sync.ts";
import { newNote } from "../../notes/drafts/new-note.ts";
import { SYNC_HREF } from "../../ui/href.ts";
import { navigate } from "../../ui/router.ts";
import { showError } from "../../ui/toasts.ts";
import { linkDevice } from "./link-device.tsx";

/** The second half of "Use offline on this device", after the server's page has reloaded as a device. */

const token = sessionStorage.getItem(LINK_TOKEN);

export const ownAddress = () => new URL("./", document.baseURI).href.slice(0, -1);

/** Set until the device is linked. With an error, it can be tried again for as long as the token lasts. */
export const handover = signal<{ error?: string } | undefined>(token ? {} : undefined);

export async function finishHandover(): Promise<void> {
  if (!token || !handover.peek()) return;
  handover.value = {};
  try {
    await linkDevice({ serverUrl: ownAddress(), token });
    handover.value = undefined;
  } catch (error) {
    handover.value = { error: messageOf(error) };
    navigate(SYNC_HREF, { replace: true });
  } finally {
    sessionStorage.removeItem(LINK_TOKEN);
  }
}

/** Call with each status, because the device may have been linked by the form or in another tab. */
export function endHandover(status?: SyncStatus): void {
  if (!isLinked(status)) return;
  handover.value = undefined;
  // An edit of a note that has not arrived yet would make it a second time.
  if (status.lastSuccessTime) adoptDrafts().catch(showError);
}

async function adoptDrafts(): Promise<void> {
  const spare = shelf.spare();
  const keys = Object.keys(spare).filter((key) => SERVER_DRAFT.test(key));
  if (keys.length === 0) return;
  for (const key of keys) {
    const draft = spare.getItem(key);
    if (draft) spare.setItem(key.replace(SERVER_DRAFT, `satchel${shelf.suffix}`), draft);
    spare.removeItem(key);
  }
  await newNote.restore();
  await (await import("../../notes/drafts/recover.ts")).recoverWork();
}
