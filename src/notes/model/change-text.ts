import type { Note } from "../../../worker/contract/notes.ts";
import { queryClient } from "../../api/cache.ts";
import { isApiError } from "../../api/client.ts";
import { getNote, NOTE_KEY, patchNote } from "../../api/notes.ts";
import { t } from "../../locales/i18n.ts";

const MAX_TRIES = 5;

export type TextChange = (content: string) => string;

let lastSave: Promise<unknown> = Promise.resolve();

/** Saves a change after those before it. If the note has changed meanwhile, it is made again, to the newer text. */
export function changeText(name: string, change: TextChange): Promise<void> {
  const saving = lastSave.then(() => save(name, change));
  lastSave = saving.catch(() => {});
  return saving;
}

async function save(name: string, change: TextChange): Promise<void> {
  let note = queryClient.getQueryData<Note>([NOTE_KEY, name]);
  for (let tries = 1; ; tries++) {
    // A note that is locked, or was when it was read, comes with no text.
    if (!note || note.locked) note = await getNote(name);
    if (note.locked) throw new Error(t("Unlock this note to change it."));
    try {
      const saved = await patchNote(name, { content: change(note.content), etag: note.etag });
      queryClient.setQueryData([NOTE_KEY, name], saved);
      return;
    } catch (error) {
      if (!isApiError(error, "conflict") || tries === MAX_TRIES) throw error;
      note = undefined;
    }
  }
}
