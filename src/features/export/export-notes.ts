import { idOf } from "../../../worker/contract/ids.ts";
import type { Job } from "../../../worker/contract/jobs.ts";
import { apiUrl, call } from "../../api/client.ts";
import { download } from "../../api/download.ts";
import type { ListParams } from "../../api/note-lists.ts";
import { plural, t } from "../../ui/i18n.ts";
import { showError, showToast } from "../../ui/toasts.ts";
import { refreshBackupStatus } from "../backup/watch-backup.ts";
import { followJob } from "../jobs/follow-job.tsx";

/** A search, the names of notes, or the top of a subtree. With none, everything. */
export type ExportScope = Partial<Omit<ListParams, "orderBy">> & {
  names?: string[];
  subtree?: string;
  decrypt?: boolean;
};

export async function exportNotes({ names, ...search }: ExportScope = {}): Promise<void> {
  // The download is made as it is written, so it ends with the tab.
  const askToStay = (event: Event) => event.preventDefault();
  window.addEventListener("beforeunload", askToStay);
  try {
    const job = await call<Job>("POST", "exports", { body: { names } });
    download(apiUrl("export", { ...search, exportId: idOf(job.name) }), (error) => {
      showError(error);
      call("POST", `${job.name}:cancel`).catch(console.warn);
    });
    const { state, total } = await followJob(t("Exporting"), job);
    if (state === "DONE") showToast({ message: plural(total, "{count} note exported", "{count} notes exported") });
    refreshBackupStatus();
  } catch (error) {
    showError(error);
  } finally {
    window.removeEventListener("beforeunload", askToStay);
  }
}
