import { pause } from "../../../worker/contract/pause.ts";
import { lock } from "../../api/vault.ts";
import { flushDrafts } from "../../notes/drafts/drafts.ts";
import { EditSession } from "../../notes/drafts/edit-session.ts";
import { newNote } from "../../notes/drafts/new-note.ts";
import { uploads, uploadsDone } from "../../notes/drafts/uploads.ts";
import { currentNote } from "../../notes/state/focus.ts";
import { showError } from "../../ui/toasts.ts";

/** Someone who locks wants it done now. What takes longer to save is kept, encrypted, for the next unlocking. */
const SAVE_WAIT = 2000;

export async function lockNow(): Promise<void> {
  protectedField()?.blur();
  const files = uploads.value.map(({ attachment }) => attachment).filter((file) => file.protected);
  await Promise.race([
    Promise.allSettled([EditSession.saveAll(), uploadsDone(files), flushDrafts()]),
    pause(SAVE_WAIT),
  ]);
  await lock().catch(showError);
}

/** The field that has the cursor, if what is typed there is protected. */
export function protectedField(): HTMLElement | undefined {
  const field = document.activeElement;
  if (!(field instanceof HTMLElement) || !field.matches("textarea, input, [contenteditable=true]")) return undefined;
  const isProtected = currentNote()?.protected ?? (field.closest(".composer") && newNote.extras.value.protected);
  return isProtected ? field : undefined;
}
