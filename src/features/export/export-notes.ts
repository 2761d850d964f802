import { idOf } from "../../../worker/contract/ids.ts";
import type { ExportJob } from "../../../worker/contract/transfer.ts";
import { refreshBackupStatus } from "../../api/backup.ts";
import { apiUrl, call } from "../../api/client.ts";
import { download } from "../../api/download.ts";
import type { ListParams } from "../../api/note-lists.ts";
import type { BodyFor } from "../../api/requests.ts";
import { plural, t } from "../../locales/i18n.ts";
import { followJob } from "../../ui/jobs.tsx";
import { showError, showToast } from "../../ui/toasts.ts";
import { showExportError } from "./IncompleteExport.tsx";

/** A search, the names of notes, or the top of a subtree. With none, everything. */
export type ExportScope = Partial<Omit<ListParams, "orderBy">> & {
  names?: string[];
  subtree?: string;
  decrypt?: boolean;
};

const EXPORTS = {
  read: (name: string) => call("GET exports/{id}", { name }),
  cancel: (name: string) => call("POST exports/{id}:cancel", { name }),
};

export async function exportNotes(scope: ExportScope = {}): Promise<void> {
  const { names, q, filter, ...query } = scope;
  // The browser keeps a download's address, and a search may have words of a protected note.
  const job = await runExport((exportId) => apiUrl("GET export", { query: { ...query, exportId } }), {
    names,
    q,
    filter,
  });
  if (job?.state === "DONE" && !job.incomplete) {
    showToast({ message: plural(job.total, "{count} note exported", "{count} notes exported") });
  }
  refreshBackupStatus();
}

/** Downloads an export, and shows what it lacks, if anything. */
export async function runExport(
  urlOf: (exportId: string) => URL,
  body: BodyFor<"POST exports"> = {},
): Promise<ExportJob | undefined> {
  // The download is made as it is written, so it ends with the tab.
  const askToStay = (event: Event) => event.preventDefault();
  window.addEventListener("beforeunload", askToStay);
  try {
    const started = await call("POST exports", { body });
    download(urlOf(idOf(started.name)), (error) => {
      showError(error);
      EXPORTS.cancel(started.name).catch(console.warn);
    });
    return await followJob(t("Exporting"), started, EXPORTS, showExportError);
  } catch (error) {
    showError(error);
    return undefined;
  } finally {
    window.removeEventListener("beforeunload", askToStay);
  }
}
