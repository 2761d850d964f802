import { useEffect, useRef } from "preact/hooks";
import { isReadOnly } from "../../../worker/contract/attribute-keys.ts";
import { MAX_TITLE_LENGTH } from "../../../worker/contract/limits.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { patchNote } from "../../api/notes.ts";
import { t } from "../../locales/i18n.ts";
import { fieldsOf } from "../../notes/attributes/fields.ts";
import { NoteCard } from "../../notes/card/NoteCard.tsx";
import { asTitle, fieldDraft, mergeTitle } from "../../notes/drafts/field-drafts.ts";
import { pageBodies } from "../../notes/registries.ts";
import { editingNotes } from "../../notes/state/card-state.ts";
import { arrival } from "../../notes/state/open-page.ts";
import { NoteIcon } from "../../notes/types/NoteIcon.tsx";
import { describeType } from "../../notes/types/note-types.ts";
import { releaseKeys } from "../../ui/key-catcher.ts";
import { isComposing } from "../../ui/keys.ts";
import { useCommit } from "../../ui/use-commit.ts";
import { useFitHeight } from "../../ui/use-fit-height.ts";
import { useSteadyCaret } from "../../ui/use-steady-caret.ts";
import { FieldForm } from "../attributes/FieldForm.tsx";

const TAKES_CLICKS = "a, button, input, summary, img, .embed";

/** A note on its own page. A filed one is a document: its title is a field, and a double click on its text edits it. */
export function PageCard({ note }: { note: Note }) {
  const { name } = note;
  const { invitation, View, Tools } = describeType(note.type);
  const isFiled = note.placements.length > 0;
  const isWritable = !isReadOnly(note);
  const edit = () => editingNotes.toggle(name, true);

  useEffect(() => {
    if (arrival.value?.name !== name || arrival.value.at !== "text") return;
    arrival.value = undefined;
    if (!isWritable) return releaseKeys();
    const open = document.querySelector<HTMLElement>(".page-body > article > .editor");
    if (open) import("../../notes/editor/rich/RichText.tsx").then(({ focusEditor }) => focusEditor(open), console.warn);
    else edit();
  }, [arrival.value]);

  useEffect(() => {
    if (!isFiled || !isWritable) return;
    function onDoubleClick({ target }: Event): void {
      const isOnText =
        target instanceof Element && target.closest(".page-body > article > .prose") && !target.closest(TAKES_CLICKS);
      if (isOnText) edit();
    }
    document.addEventListener("dblclick", onDoubleClick);
    return () => document.removeEventListener("dblclick", onDoubleClick);
  }, [isFiled, isWritable]);

  const heading = (isFiled || fieldsOf(note).length > 0) && (
    <>
      <Title note={note} onEnter={edit} />
      <FieldForm note={note} />
    </>
  );
  const body = pageBodies
    .entries()
    .map(({ draw }) => draw(note))
    .find(Boolean);
  return (
    <NoteCard note={note} whole heading={heading} view={body}>
      {!note.content.trim() && isWritable && !View && !body && (
        <button type="button" class="page-invitation" onClick={edit}>
          {invitation}
        </button>
      )}
      {Tools && !body && <Tools note={note} />}
    </NoteCard>
  );
}

function Title({ note, onEnter }: { note: Note; onEnter(): void }) {
  const ref = useRef<HTMLTextAreaElement>(null);
  const { props: input } = useCommit(
    note.title,
    (title) => patchNote(note.name, { title: asTitle(title) }),
    fieldDraft(note, { base: note.title }),
    { merge: mergeTitle },
  );
  useSteadyCaret(ref, input.value);
  useFitHeight(ref, input.value);

  useEffect(() => {
    if (arrival.value?.name !== note.name || arrival.value.at !== "title") return;
    arrival.value = undefined;
    ref.current?.focus();
    if (isReadOnly(note)) releaseKeys();
  }, [arrival.value]);

  return (
    <h2 class="note-title page-title">
      <NoteIcon note={note} />
      <textarea
        ref={ref}
        rows={1}
        dir="auto"
        aria-label={t("Title")}
        placeholder={note.content ? t("Add a title") : t("Untitled note")}
        autocomplete="off"
        enterkeyhint="next"
        maxLength={MAX_TITLE_LENGTH}
        readOnly={isReadOnly(note)}
        {...input}
        onKeyDown={(event) => {
          input.onKeyDown(event);
          if (event.key === "Enter" && !isComposing(event) && !isReadOnly(note)) onEnter();
        }}
      />
    </h2>
  );
}
