import { useMutation } from "@tanstack/preact-query";
import type { Note } from "../../../worker/contract/notes.ts";
import { apiUrl } from "../../api/client.ts";
import { download } from "../../api/download.ts";
import { Button } from "../../ui/Button.tsx";
import { Dialog } from "../../ui/Dialog.tsx";
import { closeDialog } from "../../ui/dialogs.ts";
import { t } from "../../ui/i18n.ts";
import { showError } from "../../ui/toasts.ts";
import { Setting } from "../settings/Setting.tsx";
import { saveAsWebPage } from "./web-page.ts";

export function ExportNoteDialog({ note }: { note: Note }) {
  const webPage = useMutation({ mutationFn: () => saveAsWebPage(note), onSuccess: closeDialog, onError: showError });

  function saveMarkdown(): void {
    download(apiUrl(`${note.name}:export`), showError);
    closeDialog();
  }

  return (
    <Dialog title={t("Export this note")}>
      <div class="card">
        <Setting
          title={t("Markdown")}
          detail={
            note.attachments.length > 0 ? t("A ZIP of its text and its files.") : t("A text file for any editor.")
          }
        >
          <Button onClick={saveMarkdown}>{note.attachments.length > 0 ? t("Save .zip") : t("Save .md")}</Button>
        </Setting>
        <Setting title={t("Web page")} detail={t("One HTML file, with its pictures and files inside.")}>
          <Button disabled={webPage.isPending} onClick={() => webPage.mutate()}>
            {t("Save .html")}
          </Button>
        </Setting>
      </div>
    </Dialog>
  );
}
