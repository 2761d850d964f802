import type { Note } from "../../../worker/contract/notes.ts";
import { call } from "../../api/client.ts";
import { getNote, patchNote } from "../../api/notes.ts";
import { t } from "../../locales/i18n.ts";
import { EditSession } from "../../notes/drafts/edit-session.ts";
import { offerUndo, showToast } from "../../ui/toasts.ts";

/** `before` is the note as it is now. A damaged one has nothing to go back to. */
export async function restoreVersion(name: string, before?: Note): Promise<void> {
  const restored = await call("POST memos/{id}/revisions/{revision}:restore", { name });
  const message = t("Version restored");
  if (before) offerUndo(message, () => undoRestore(before, restored));
  else showToast({ message });
}

/** A title or words that were written since the restore stay. */
async function undoRestore(before: Note, restored: Note): Promise<void> {
  await EditSession.revert(restored, before.content);
  if (before.title === restored.title) return;
  const { name, title, etag } = await getNote(restored.name);
  if (title === restored.title) await patchNote(name, { title: before.title, etag });
}
