import { get, keys } from "idb-keyval";
import type { Attachment } from "../../../worker/contract/attachments.ts";
import { pause } from "../../../worker/contract/pause.ts";
import { call, isApiError } from "../../api/client.ts";
import { draftCipher } from "../../api/shelf.ts";
import { plural, t } from "../../locales/i18n.ts";
import { formatList } from "../../ui/formats.ts";
import { noteHref } from "../../ui/href.ts";
import { navigate } from "../../ui/router.ts";
import { showToast } from "../../ui/toasts.ts";
import { claimDraft } from "./drafts.ts";
import { forgetUpload, isUploading, type KeptUpload, outbox, send } from "./uploads.ts";

/** After a reload, the page before may hold its lock a moment longer. */
export const RESUME_WAIT = 1000;
const POLL_INTERVAL = 500;

/** Stores the files that a closed tab had not finished with, and names those that were too large to keep. */
export async function resumeUploads(): Promise<void> {
  const lost = new Map<string, Attachment[]>();
  for (const name of await keys<string>(outbox).catch(() => [])) {
    const release = !isUploading(name) && (await claimDraft(name, RESUME_WAIT));
    if (!release) continue;
    try {
      const kept = (await get<KeptUpload>(name, outbox)) ?? {};
      const { attachment, file } = kept.sealed ? await decryptUpload(kept.sealed, kept.file) : kept;
      if (kept.sealed && !attachment) continue;
      if (attachment && file) await send({ attachment, file });
      // The composer reports the files that its own draft lacks.
      else if (attachment?.memo && (await isLost(name)))
        lost.set(attachment.memo, [...(lost.get(attachment.memo) ?? []), attachment]);
      else forgetUpload(name);
    } finally {
      release();
    }
  }
  for (const [note, attachments] of lost) reportLost(note, attachments);
}

/** Gives nothing while protected notes are locked. */
async function decryptUpload(encrypted: string, file?: Blob): Promise<KeptUpload> {
  const { value } = draftCipher;
  return { attachment: await value?.open<Attachment>(encrypted), file: file && (await value?.openFile(file)) };
}

async function isLost(name: string): Promise<boolean> {
  // Another tab's worker may have the file, and still be storing it.
  while ((await call("GET attachments/{id}/progress", { name })).total > 0) await pause(POLL_INTERVAL);
  return call("GET attachments/{id}", { name }).then(
    () => false,
    (error) => isApiError(error, "notFound") || Promise.reject(error),
  );
}

function reportLost(note: string, attachments: Attachment[]): void {
  const message = plural(
    attachments.length,
    "{filenames} was not stored, because its tab closed too soon. Attach it again.",
    "{filenames} were not stored, because their tab closed too soon. Attach them again.",
    { filenames: formatList(attachments.map(({ filename }) => t("“{filename}”", { filename }))) },
  );
  showToast({ message, isError: true, action: { label: t("Open the note"), run: () => navigate(noteHref(note)) } });
  for (const { name } of attachments) forgetUpload(name);
}
