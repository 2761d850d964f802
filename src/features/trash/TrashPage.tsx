import { Trash2 } from "lucide-preact";
import { TRASH_DAYS } from "../../../worker/contract/limits.ts";
import { useAttachments } from "../../api/attachments.ts";
import { call } from "../../api/client.ts";
import { useNoteList } from "../../api/note-lists.ts";
import { t } from "../../locales/i18n.ts";
import { confirmErase } from "../../notes/actions/confirm-erase.tsx";
import { restoreDraftFiles } from "../../notes/drafts/draft-files.ts";
import { Button } from "../../ui/Button.tsx";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { href } from "../../ui/href.ts";
import { Page } from "../../ui/page/Page.tsx";
import { preferences } from "../../ui/preferences.ts";
import { navigate, route } from "../../ui/router.ts";
import { FileGrid } from "../files/FileGrid.tsx";
import { NoMatch } from "../search/NoMatch.tsx";
import { SearchBox } from "../search/SearchBox.tsx";
import { NoteList } from "../timeline/NoteList.tsx";

export function TrashPage() {
  const q = route.value.params.get("q")?.trim() ?? "";
  // A search also finds the notes below, so that one of them can be restored alone.
  const params = { q, state: "DELETED", orderBy: "create_time", topsOnly: !q } as const;
  const files = useAttachments({ state: "DELETED", filter: q && `filename.contains(${JSON.stringify(q)})` });
  const hasNotes = !!useNoteList(params).data?.pages.some((page) => page.entries.length > 0);
  const hasFiles = !!files.data?.pages[0]?.attachments.length;
  const showFiles = hasFiles && (!hasNotes || route.value.params.has("files"));
  const empty = () => confirmErase(t("Erase everything in the trash?"), emptyTrash, "trash");
  return (
    <Page title={t("Trash")} wide={preferences.value.layout === "masonry"} bar={<SearchBox />}>
      <div class="row">
        <p class="hint grow">
          {t("Notes and files are erased {days} days after they come here.", { days: TRASH_DAYS })}
        </p>
        {!q && (hasNotes || hasFiles) && <Button onClick={empty}>{t("Empty trash")}</Button>}
      </div>
      {hasNotes && hasFiles && (
        <div class="row">
          <Button aria-pressed={!showFiles} onClick={() => navigate(href("/trash", { q }))}>
            {t("Notes")}
          </Button>
          <Button aria-pressed={showFiles} onClick={() => navigate(href("/trash", { q, files: "1" }))}>
            {t("Files")}
          </Button>
        </div>
      )}
      {showFiles ? (
        <FileGrid list={files} />
      ) : (
        <NoteList params={params} empty={q ? <NoMatch q={q} state="DELETED" /> : <Empty />} />
      )}
    </Page>
  );
}

async function emptyTrash(): Promise<void> {
  await restoreDraftFiles();
  await call("DELETE trash");
}

const Empty = () => (
  <EmptyState icon={Trash2} title={t("The trash is empty")}>
    <p>{t("If you delete a note by mistake, come here to restore it.")}</p>
  </EmptyState>
);
