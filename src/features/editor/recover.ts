import { del, entries } from "idb-keyval";
import { SHARED_STORE, type SharedItem } from "../../../worker/contract/channel.ts";
import { queryClient } from "../../api/cache.ts";
import { reconnections } from "../../api/host.ts";
import { shelf } from "../../api/shelf.ts";
import { recoverRecordings } from "../attachments/recordings.ts";
import { resumeUploads } from "../attachments/resume-uploads.ts";
import { uploadsDone } from "../attachments/uploads.ts";
import { flushDrafts } from "./drafts.ts";
import { EditSession } from "./edit-session.ts";
import { recoverFields } from "./field-drafts.ts";
import { newNote } from "./new-note.ts";

/** Another tab may be storing a shared video. */
const SHARED_WAIT = 10 * 60 * 1000;

/** Takes up what was left for this start: unsaved edits, shared items, unfinished uploads and recordings. */
export async function recoverWork(): Promise<void> {
  await Promise.all([EditSession.recoverAll(), recoverFields(), takeSharedItems(), resumeUploads()]);
  await recoverRecordings((files) => newNote.attach(files));
  await newNote.dropLostFiles();
}

reconnections.subscribe((count) => {
  if (count === 0) return;
  queryClient.invalidateQueries({ predicate: ({ state }) => state.status === "error" });
  // What fails again stays a draft, for the next reconnection.
  Promise.all([EditSession.recoverAll(), recoverFields()]).catch(console.warn);
});

/** Moves what other apps have shared into the composer. Nothing becomes a note until the person saves it. */
const takeSharedItems = () =>
  shelf.lock("satchel:shared", SHARED_WAIT, async () => {
    const store = shelf.openTable(...SHARED_STORE);
    for (const [key, { text, files }] of await entries<string, SharedItem>(store).catch(() => [])) {
      newNote.type([newNote.content.value, text].filter(Boolean).join("\n\n"));
      await uploadsDone(newNote.attach(files)).catch(() => {});
      await flushDrafts();
      await del(key, store);
    }
  });
