import { del, entries } from "idb-keyval";
import { SHARED_STORE, type SharedItem } from "../../../worker/contract/channel.ts";
import { queryClient } from "../../api/cache.ts";
import { call, isApiError } from "../../api/client.ts";
import { reconnections } from "../../api/host.ts";
import { shelf } from "../../api/shelf.ts";
import { t } from "../../locales/i18n.ts";
import { showError } from "../../ui/toasts.ts";
import { flushDrafts } from "./drafts.ts";
import { EditSession } from "./edit-session.ts";
import { recoverFields } from "./field-drafts.ts";
import { newNote } from "./new-note.ts";
import { recoverRecordings } from "./recordings.ts";
import { resumeUploads } from "./resume-uploads.ts";
import { isUploading, uploadsDone } from "./uploads.ts";

/** Another tab may be storing a shared video. */
const SHARED_WAIT = 10 * 60 * 1000;

/** Takes up what was left for this start, or for unlocking: unsaved edits, shared items, unfinished uploads and recordings. */
export async function recoverWork(): Promise<void> {
  await Promise.all([EditSession.recoverAll(), recoverFields(), takeSharedItems(), resumeUploads()]);
  await recoverRecordings((files, isProtected) => {
    if (isProtected) newNote.amend({ protected: true });
    return newNote.attach(files);
  });
  await dropLostFiles();
}

/** A large file is not kept for resuming its upload, and has to be attached again. */
async function dropLostFiles(): Promise<void> {
  const attached = () => newNote.extras.value.attachments ?? [];
  for (const { name, filename } of attached()) {
    if (isUploading(name)) continue;
    const isLost = await call("GET attachments/{id}", { name }).then(
      () => false,
      (error) => isApiError(error, "notFound"),
    );
    if (!isLost || !attached().some((other) => other.name === name)) continue;
    showError(t("“{filename}” is not stored. Attach it again.", { filename }));
    newNote.amend({ attachments: attached().filter((other) => other.name !== name) });
  }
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
