import "../../../notes/links/note-search.css";
import { useSignal } from "@preact/signals";
import { Plus } from "lucide-preact";
import { MAX_TITLE_LENGTH } from "../../../../worker/contract/limits.ts";
import type { Note } from "../../../../worker/contract/notes.ts";
import { addNote, type Members, useMembers } from "../../../api/tree.ts";
import { t } from "../../../locales/i18n.ts";
import { labelOf } from "../../../notes/model/label.ts";
import { NoteIcon } from "../../../notes/types/NoteIcon.tsx";
import { Dialog } from "../../../ui/Dialog.tsx";
import { closeDialog } from "../../../ui/dialogs.ts";
import { Field } from "../../../ui/Field.tsx";
import { LoadError } from "../../../ui/LoadError.tsx";
import { LoadMore } from "../../../ui/LoadMore.tsx";
import { showError } from "../../../ui/toasts.ts";
import { narrowed } from "../collection.ts";
import { mayPlace } from "./place-note.ts";

/** Chooses the member to place: at first among those that have no place, and by a search among all. */
export function PlaceDialog({ members, onPick }: { members: Members; onPick(note: Note): void }) {
  const typed = useSignal("");
  const title = typed.value.trim();
  const { query, notes } = useMembers(narrowed(members, title || "-has:location"));
  const offered = notes.filter(mayPlace);

  function pick(note: Note): void {
    closeDialog();
    onPick(note);
  }

  function create(): void {
    closeDialog();
    addNote({ title }, { fileUnder: members.parent }).then(onPick, showError);
  }

  function pickFirst(event: Event): void {
    event.preventDefault();
    // The list on screen may still be that of fewer letters.
    if (!query.isSuccess || query.isPlaceholderData) return;
    if (offered[0]) pick(offered[0]);
    else if (title && members.parent) create();
  }

  return (
    <Dialog title={t("Place a note")}>
      <form onSubmit={pickFirst}>
        <Field
          label={members.parent ? t("Find a note below, or name a new one") : t("Find a note")}
          value={typed}
          maxLength={MAX_TITLE_LENGTH}
          autofocus
        />
      </form>
      <div class="pick-list">
        {offered.map((note) => (
          <button key={note.name} type="button" class="pick" onClick={() => pick(note)}>
            <NoteIcon note={note} /> <bdi class="clip">{labelOf(note)}</bdi>
          </button>
        ))}
        <LoadMore query={query} />
        {title && members.parent && (
          <button type="button" class="pick" onClick={create}>
            <Plus /> <span class="clip">{t("New note “{title}”", { title })}</span>
          </button>
        )}
        {query.error && <LoadError error={query.error} retry={query.refetch} />}
        {query.isSuccess && offered.length === 0 && !(title && members.parent) && (
          <p class="hint">
            {title
              ? t("No note matches. Try fewer words.")
              : t("No note is waiting for a place. Type a title to find one.")}
          </p>
        )}
      </div>
    </Dialog>
  );
}
