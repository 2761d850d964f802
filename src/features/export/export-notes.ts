import { idOf } from "../../../worker/contract/ids.ts";
import type { ExportJob } from "../../../worker/contract/transfer.ts";
import { refreshBackupStatus } from "../../api/backup.ts";
import { apiUrl, call } from "../../api/client.ts";
import { download } from "../../api/download.ts";
import type { ListParams } from "../../api/note-lists.ts";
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

export async function exportNotes(scope: ExportScope = {}): Promise<void> {
  const job = await runExport("export", scope);
  if (job?.state === "DONE" && !job.incomplete) {
    showToast({ message: plural(job.total, "{count} note exported", "{count} notes exported") });
  }
  refreshBackupStatus();
}

/** Downloads an export, and shows what it lacks, if anything. */
export async function runExport(
  path: string,
  { names, q, filter, ...query }: ExportScope,
): Promise<ExportJob | undefined> {
  // The download is made as it is written, so it ends with the tab.
  const askToStay = (event: Event) => event.preventDefault();
  window.addEventListener("beforeunload", askToStay);
  try {
    // The browser keeps a download's address, and a search may have words of a protected note.
    const started = await call<ExportJob>("POST", "exports", { body: { names, q, filter } });
    download(apiUrl(path, { ...query, exportId: idOf(started.name) }), (error) => {
      showError(error);
      call("POST", `${started.name}:cancel`).catch(console.warn);
    });
    return await followJob(t("Exporting"), started, showExportError);
  } catch (error) {
    showError(error);
    return undefined;
  } finally {
    window.removeEventListener("beforeunload", askToStay);
  }
}
