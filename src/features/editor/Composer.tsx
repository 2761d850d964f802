import { useEffect } from "preact/hooks";
import { Button } from "../../ui/Button.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { t } from "../../ui/i18n.ts";
import { formatKeys } from "../../ui/keys.ts";
import { openDetails } from "../notes/open-dialogs.tsx";
import { Editor } from "./Editor.tsx";
import { newNote } from "./new-note.ts";

let isFirstShown = true;

/** A note that is written under a `tag` gets it. */
export function Composer({ tag }: { tag?: string }) {
  const { content, extras, error, waiting } = newNote;
  const { title, createTime, location, attachments = [] } = extras.value;
  const details = [
    createTime && formatMoment(new Date(createTime)),
    location && (location.placeholder || t("Location")),
  ]
    .filter(Boolean)
    .join(" · ");
  const editDetails = () => openDetails(extras.value, (change) => newNote.amend(change));

  useEffect(() => {
    isFirstShown = false;
  }, []);

  return (
    <div class="composer card">
      <Editor
        label={t("New note")}
        placeholder={tag ? t("Add to #{tag}", { tag }) : t("What’s on your mind?")}
        value={content.value}
        // Not on the way back to a list, and not where it would raise a keyboard.
        autoFocus={isFirstShown && document.activeElement === document.body && matchMedia("(pointer: fine)").matches}
        error={error.value}
        attachments={attachments}
        heading={
          (title || details) && (
            <button type="button" class="editor-heading" title={t("Title, date and place")} onClick={editDetails}>
              {title && <span class="note-title">{title}</span>} {details && <span class="hint">{details}</span>}
            </button>
          )
        }
        onChange={(text) => newNote.type(text)}
        onSubmit={() => newNote.save(tag)}
        onEscape={() => (document.activeElement as HTMLElement).blur()}
        onFiles={(files) => newNote.attach(files)}
        onRemoveFile={(attachment) => newNote.detach(attachment)}
        onDetails={editDetails}
      >
        <Button
          variant="primary"
          title={formatKeys("Mod-Enter")}
          disabled={newNote.isEmpty() || waiting.value}
          onClick={() => newNote.save(tag)}
        >
          {waiting.value ? t("Saving…") : t("Save")}
        </Button>
      </Editor>
    </div>
  );
}
