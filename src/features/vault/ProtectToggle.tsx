import { LockKeyhole, LockKeyholeOpen } from "lucide-preact";
import { draftCipher } from "../../api/shelf.ts";
import { t } from "../../locales/i18n.ts";
import type { NewNote } from "../../notes/drafts/new-note.ts";
import { askForKey } from "../../notes/protection/unlocking.tsx";
import { IconButton } from "../../ui/Button.tsx";
import { showToast } from "../../ui/toasts.ts";
import { compactDrafts } from "./compact-drafts.ts";

export function ProtectToggle({ draft }: { draft: NewNote }) {
  const isProtected = !!draft.extras.value.protected;

  async function toggle(editor: Element | null): Promise<void> {
    const files = draft.extras.value.attachments ?? [];
    if (isProtected && files.some((file) => file.protected))
      return showToast({
        message: t("Its files are encrypted already. Remove them first, or save the note and unprotect it."),
      });
    // With no key, a protected draft would be put away at once.
    if (!isProtected && !draftCipher.peek() && !(await askForKey())) return;
    if (!isProtected && files.some((file) => !file.protected))
      showToast({ message: t("The files that are attached already are encrypted when you save.") });
    draft.amend({ protected: !isProtected || undefined });
    if (!isProtected && !draft.isEmpty()) compactDrafts();
    editor?.querySelector<HTMLElement>("textarea, .cm-content")?.focus();
  }

  return (
    <IconButton
      icon={isProtected ? LockKeyhole : LockKeyholeOpen}
      label={t("Protect this note")}
      aria-pressed={isProtected}
      onClick={({ currentTarget }) => toggle(currentTarget.closest(".editor"))}
    />
  );
}
