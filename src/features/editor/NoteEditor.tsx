import { useEffect, useLayoutEffect, useMemo } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import { freezeInLists } from "../../api/live.ts";
import { useNote } from "../../api/notes.ts";
import { Button } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { Editor } from "./Editor.tsx";
import { EditSession } from "./edit-session.ts";

/** Edits an existing note in place. Give it the note's name as its key. */
export function NoteEditor({ note, onDone }: { note: Note; onDone(): void }) {
  const session = useMemo(() => EditSession.open(note), []);
  const original = useMemo(() => note.content, []);
  const { data: stored } = useNote(note.name);

  useEffect(() => void (stored && session.notice(stored)), [stored]);

  useLayoutEffect(() => {
    const unfreeze = freezeInLists(note.name);
    const saveIfHidden = () => document.hidden && session.save();
    document.addEventListener("visibilitychange", saveIfHidden);
    return () => {
      document.removeEventListener("visibilitychange", saveIfHidden);
      session.close().finally(unfreeze);
    };
  }, []);

  const finish = async () => (await session.save()) && onDone();

  return (
    <>
      <Editor
        label={t("Edit note")}
        value={session.content.value}
        autoFocus
        onChange={(text) => session.type(text)}
        onSubmit={finish}
        onEscape={finish}
      />
      {session.error.value && (
        <p class="editor-error" role="alert">
          {session.error.value} {t("Your text is kept here as a draft.")}
        </p>
      )}
      <div class="editor-footer">
        <span class="hint grow" role="status">
          {session.status.value === "saved" && t("Saved")}
        </span>
        {session.content.value !== original && (
          <Button variant="quiet" onClick={() => session.type(original)}>
            {t("Revert")}
          </Button>
        )}
        <Button variant="primary" onClick={finish}>
          {t("Done")}
        </Button>
      </div>
    </>
  );
}
