import { pendingUpdate } from "../../api/host.ts";
import { refreshEverything } from "../../api/live.ts";
import { draftCipher } from "../../api/shelf.ts";
import { t } from "../../locales/i18n.ts";
import { flushDrafts } from "../../notes/drafts/drafts.ts";
import { commentDrafts, newNote } from "../../notes/drafts/new-note.ts";
import { forgetActions } from "../../notes/protection/idle.ts";
import { cardNotes } from "../../notes/state/focus.ts";
import { textInDialog } from "../../ui/dialog-text.ts";
import { closeDialog, dialog, plainDialogs } from "../../ui/dialogs.ts";
import { closeLayers } from "../../ui/layer.ts";
import { offerStrayText } from "../../ui/stray-text.ts";
import { showToast, type Toast, toasts } from "../../ui/toasts.ts";
import { forgetAddresses } from "./addresses.ts";
import { redactCache } from "./redact.ts";

/** Those that hand back unsaved text wait for the unlocking. */
let heldToasts: Toast[] = [];

/** Takes all protected text off the screen, with no help from the worker. */
export function conceal(): void {
  forgetActions();
  let hadDraft = newNote.extras.value.protected && !newNote.isEmpty();
  for (const draft of [newNote, ...commentDrafts.values()]) draft.putAway();
  // Each draft that is still to be written has its key with it.
  flushDrafts();
  draftCipher.value = undefined;

  if (dialog.value && !plainDialogs.has(dialog.value)) {
    const typed = textInDialog();
    hadDraft ||= typed.trim() !== "";
    offerStrayText(typed);
    closeDialog();
  }
  closeLayers();
  const isUpdate = ({ action }: Toast) => !!action && action.run === pendingUpdate.value;
  heldToasts.push(...toasts.value.filter((toast) => toast.stays && !isUpdate(toast)));
  toasts.value = toasts.value.filter(isUpdate);
  if (hadDraft) showToast({ message: t("Your protected draft comes back when you unlock.") });

  for (const embed of document.querySelectorAll(".embed[data-protected]")) embed.remove();
  for (const link of document.querySelectorAll("a[data-protected]")) link.textContent = t("Locked note");
  redactCache();
  forgetAddresses({ keepsCurrent: isEditingPlainNote() });
  refreshEverything();
}

export function showHeldToasts(): void {
  for (const toast of heldToasts) showToast(toast);
  heldToasts = [];
}

const isEditingPlainNote = () =>
  [...document.querySelectorAll("article > .editor")].some(
    ({ parentElement: card }) => card && !cardNotes.get(card)?.protected,
  );
