import { useEffect } from "preact/hooks";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { formatKeys } from "../../ui/format-keys.ts";
import { drawParts } from "../../ui/registry.tsx";
import { openDetails } from "../actions/open-details.tsx";
import { type NewNote, newNote } from "../drafts/new-note.ts";
import { composerControls } from "../registries.ts";
import { Editor } from "./Editor.tsx";

let isFirstShown = true;

/** A note that is written under a `tag` gets it. */
export function Composer({ tag, draft = newNote }: { tag?: string; draft?: NewNote }) {
  const { content, extras, error, waiting } = draft;
  const { title, createTime, location, attachments = [], protected: isProtected } = extras.value;
  const details = [
    createTime && formatMoment(new Date(createTime)),
    location && (location.placeholder || t("Location")),
  ]
    .filter(Boolean)
    .join(" · ");
  const editDetails = () => openDetails(extras.value, (change) => draft.amend(change));

  function saveByButton(event: MouseEvent): void {
    // What is typed next is the next note. After a tap, no keyboard should rise.
    const isTap = event.detail > 0 && !matchMedia("(pointer: fine)").matches;
    if (!isTap && event.currentTarget instanceof Element)
      event.currentTarget.closest(".editor")?.querySelector<HTMLElement>("textarea, [contenteditable=true]")?.focus();
    draft.save(tag);
  }

  useEffect(() => {
    isFirstShown = false;
  }, []);

  return (
    <div class="composer card">
      <Editor
        label={draft.commentOn ? t("New comment") : t("New note")}
        placeholder={placeholderOf(draft, tag)}
        value={content.value}
        // Not on the way back to a list, and not where it would raise a keyboard.
        autoFocus={
          isFirstShown &&
          !draft.commentOn &&
          document.activeElement === document.body &&
          matchMedia("(pointer: fine)").matches
        }
        error={error.value}
        attachments={attachments}
        isProtected={isProtected}
        heading={
          (title || details) && (
            <button
              type="button"
              class="editor-heading"
              dir="auto"
              title={t("Title, date and place")}
              onClick={editDetails}
            >
              {title && <span class="note-title">{title}</span>} {details && <span class="hint">{details}</span>}
            </button>
          )
        }
        onChange={(text) => draft.type(text)}
        onSubmit={() => draft.save(tag)}
        onEscape={() => (document.activeElement as HTMLElement).blur()}
        onFiles={(files) => draft.attach(files)}
        onRemoveFile={(attachment) => draft.detach(attachment)}
        onDetails={editDetails}
      >
        {drawParts(composerControls, { draft })}
        <Button
          variant="primary"
          title={formatKeys("Mod-Enter")}
          disabled={draft.isEmpty() || waiting.value}
          onClick={saveByButton}
        >
          {waiting.value ? t("Saving…") : draft.commentOn ? t("Comment") : t("Save")}
        </Button>
      </Editor>
    </div>
  );
}

function placeholderOf(draft: NewNote, tag?: string): string {
  if (draft.commentOn) return t("Add a comment");
  if (draft.extras.value.protected) return t("Write a protected note");
  return tag ? t("Add to #{tag}", { tag }) : t("What’s on your mind?");
}
