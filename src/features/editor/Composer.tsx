import { Button } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { Editor } from "./Editor.tsx";
import { newNote } from "./new-note.ts";

const MODIFIER = /Mac|iPhone|iPad/.test(navigator.platform) ? "⌘" : "Ctrl";

export function Composer() {
  const { content, error } = newNote;
  return (
    <div class="composer card">
      <Editor
        label={t("New note")}
        placeholder={t("What’s on your mind?")}
        value={content.value}
        // Not while the search box is being emptied, and not where it would raise a keyboard.
        autoFocus={document.activeElement === document.body && matchMedia("(pointer: fine)").matches}
        onChange={(text) => newNote.type(text)}
        onSubmit={() => newNote.save()}
      />
      {error.value && (
        <p class="editor-error" role="alert">
          {error.value} {t("Your text is kept here as a draft.")}
        </p>
      )}
      <div class="editor-footer">
        <span class="hint keyboard-hint">{t("{modifier}+Enter", { modifier: MODIFIER })}</span>
        <Button variant="primary" disabled={!content.value.trim()} onClick={() => newNote.save()}>
          {t("Save")}
        </Button>
      </div>
    </div>
  );
}
