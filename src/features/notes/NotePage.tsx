import { FileQuestion } from "lucide-preact";
import { isApiError } from "../../api/client.ts";
import { useNote } from "../../api/notes.ts";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { t } from "../../ui/i18n.ts";
import { LoadError } from "../shell/LoadError.tsx";
import { Page } from "../shell/Page.tsx";
import { editingNotes } from "./card-state.ts";
import { labelOf } from "./label.ts";
import { NoteCard } from "./NoteCard.tsx";

export function NotePage({ name }: { name: string }) {
  const { data: note, error, refetch } = useNote(name);
  // An open editor stays, whatever happens to the note: its next save brings the note back.
  const failure = editingNotes.has(name) ? null : error;
  return (
    <Page title={t("Note")} documentTitle={note && labelOf(note)} back>
      {note && !failure && <NoteCard note={note} whole />}
      {isApiError(failure, "notFound") ? (
        <EmptyState icon={FileQuestion} title={t("This note is not here")}>
          <p>{t("It may have been deleted, or written in another browser.")}</p>
          <a href="#/trash">{t("Look in the trash")}</a>
        </EmptyState>
      ) : (
        failure && <LoadError error={failure} retry={refetch} />
      )}
    </Page>
  );
}
