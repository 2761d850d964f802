import { useEffect, useLayoutEffect, useMemo } from "preact/hooks";
import type { Attachment } from "../../../worker/contract/attachments.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { restoreAttachment, trashAttachment } from "../../api/attachments.ts";
import { freezeInLists } from "../../api/live.ts";
import { useNote } from "../../api/notes.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { actWithUndo, offerUndo } from "../../ui/toasts.ts";
import { editDetails } from "../actions/open-details.tsx";
import { EditSession } from "../drafts/edit-session.ts";
import { startUploads } from "../drafts/uploads.ts";
import { withInlineAgain, withoutInline } from "../model/inline.ts";
import { describeType } from "../types/note-types.ts";
import { Editor } from "./Editor.tsx";

interface NoteEditorProps {
  note: Note;
  hideTitle?: boolean;
  onDone(): void;
}

/** Edits an existing note in place, or hands it to its type's own editor. Give it the note's name as its key. */
export function NoteEditor(props: NoteEditorProps) {
  const { note, onDone } = props;
  const OwnEditor = useMemo(() => describeType(note.type).Editor, []);
  const textEditor = <TextEditor {...props} />;
  if (!OwnEditor) return textEditor;
  return (
    <OwnEditor note={note} onDone={onDone}>
      {textEditor}
    </OwnEditor>
  );
}

function TextEditor({ note, hideTitle, onDone }: NoteEditorProps) {
  const session = useMemo(() => EditSession.open(note), []);
  const original = useMemo(() => note.content, []);
  const { data: stored } = useNote(note.name);

  useEffect(() => {
    if (stored) session.notice(stored);
  }, [stored]);

  useLayoutEffect(() => {
    const unfreeze = freezeInLists(note.name);
    const saveIfHidden = () => document.hidden && session.pause();
    document.addEventListener("visibilitychange", saveIfHidden);
    return () => {
      document.removeEventListener("visibilitychange", saveIfHidden);
      session.close().finally(unfreeze);
    };
  }, []);

  const current = stored && !stored.locked ? stored : note;
  const { language, Preview } = describeType(current.type);

  async function finish(): Promise<void> {
    if (!(await session.save())) return;
    onDone();
    if (original.trim() && !session.content.value.trim()) {
      const emptied = { ...note, content: session.content.value };
      offerUndo(t("The note is now empty"), () => EditSession.revert(emptied, original));
    }
  }

  function removeFile(attachment: Attachment): void {
    const before = session.content.value;
    session.type(withoutInline(before, attachment));
    if (!current.attachments.some(({ name }) => name === attachment.name)) return;
    actWithUndo(
      t("File deleted"),
      () => trashAttachment(attachment),
      () =>
        restoreAttachment(attachment).then(() =>
          session.type(withInlineAgain(session.content.value, before, attachment)),
        ),
    );
  }

  return (
    <Editor
      label={t("Edit note")}
      value={session.content.value}
      language={language?.(current)}
      preview={Preview && <Preview note={{ ...current, content: session.content.value }} />}
      autoFocus
      error={session.error.value}
      attachments={current.attachments}
      noteName={note.name}
      isProtected={current.protected}
      heading={
        current.title &&
        !hideTitle && (
          <button
            type="button"
            class="editor-heading note-title"
            dir="auto"
            title={t("Title, date and place")}
            onClick={() => editDetails(current)}
          >
            {current.title}
          </button>
        )
      }
      onChange={(text) => session.type(text)}
      onSubmit={finish}
      onEscape={finish}
      onFiles={(files) => startUploads(files, { memo: note.name, protected: current.protected })}
      onRemoveFile={removeFile}
      onDetails={() => editDetails(current)}
    >
      <span class="hint editor-status" role="status">
        {session.status.value === "saved" && t("Saved")}
      </span>
      <Button variant="primary" onClick={finish}>
        {t("Done")}
      </Button>
    </Editor>
  );
}
