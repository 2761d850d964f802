import "./vault.css";
import { useState } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import type { SyncStatus } from "../../../worker/contract/sync.ts";
import { queryClient } from "../../api/cache.ts";
import { patchNote } from "../../api/notes.ts";
import { hasOthers } from "../../api/session.ts";
import { isLinked, SYNC_QUERY } from "../../api/sync.ts";
import { unprotectSubtree } from "../../api/vault.ts";
import { plural, t } from "../../locales/i18n.ts";
import { EditSession } from "../../notes/drafts/edit-session.ts";
import { askForKey } from "../../notes/protection/unlocking.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { showLayer } from "../../ui/layer.ts";
import { showToast } from "../../ui/toasts.ts";

/** Neither way has an Undo: one erases the snapshots, and the other writes plain text to the disk. So both ask first. */

export async function protect(note: Note): Promise<void> {
  if (await askForKey()) openDialog(<ProtectDialog note={note} />);
}

export function unprotect(note: Note): void {
  openDialog(<UnprotectDialog note={note} />);
}

/** Resolves to whether the note may go under a protected one. */
export async function confirmFiling(note: Note): Promise<boolean> {
  if (!(await askForKey())) return false;
  const isAgreed = await showLayer<boolean>((close) => (
    <FormDialog
      title={t("File it under a protected note?")}
      action={t("File and protect")}
      onSubmit={() => close(true)}
      onClose={() => close()}
    >
      <Consequences note={note} />
    </FormDialog>
  ));
  return !!isAgreed;
}

function ProtectDialog({ note }: { note: Note }) {
  const [isBusy, setBusy] = useState(false);

  async function submit(): Promise<void> {
    setBusy(true);
    try {
      await EditSession.saveOpen(note.name);
      await patchNote(note.name, { protected: true });
    } finally {
      setBusy(false);
    }
    showToast({ message: protectedMessage(note) });
  }

  return (
    <FormDialog title={t("Protect this note?")} action={isBusy ? t("Protecting…") : t("Protect")} onSubmit={submit}>
      <Consequences note={note} />
    </FormDialog>
  );
}

function protectedMessage({ hasChildren }: Note): string {
  if (isLinked(queryClient.getQueryData<SyncStatus>(SYNC_QUERY.queryKey)))
    return t("Protected on this device, and on the server once it has synced");
  return hasChildren ? t("Note protected, with the notes below it") : t("Note protected");
}

const Consequences = ({ note }: { note: Note }) => (
  <>
    <p>
      {note.hasChildren
        ? t("This note and all the notes below it will be encrypted, with their files and history.")
        : t("This note will be encrypted, with its files and history.")}{" "}
      {hasOthers() && `${t("Sharing ends, and share links stop working.")} `}
      {t("The automatic snapshots of the database hold its text, so they will be erased.")}
    </p>
    <div class="vault-warning">
      <strong>{t("These copies cannot be recalled, and stay readable:")}</strong>
      <ul>
        <li>{t("Earlier exports and downloaded databases")}</li>
        <li>{t("Backups of a server or of this computer")}</li>
        <li>{t("Its title, where an unprotected note links to it by that")}</li>
        <li>{t("What others read while it was shared")}</li>
      </ul>
    </div>
  </>
);

function UnprotectDialog({ note: { name, hasChildren } }: { note: Note }) {
  const [withBelow, setWithBelow] = useState(false);

  async function submit(): Promise<void> {
    const count = withBelow
      ? (await unprotectSubtree(name)).noteCount
      : await patchNote(name, { protected: false }).then(() => 1);
    showToast({
      message: plural(count, "{count} note is no longer protected", "{count} notes are no longer protected"),
    });
  }

  return (
    <FormDialog title={t("Unprotect this note?")} action={t("Unprotect")} onSubmit={submit}>
      <p>{t("Its text, files and history will be stored and synced unencrypted, and open with no passphrase.")}</p>
      {hasChildren && (
        <label class="row vault-choice">
          <input
            type="checkbox"
            checked={withBelow}
            onChange={({ currentTarget }) => setWithBelow(currentTarget.checked)}
          />
          {t("Also the notes below it")}
        </label>
      )}
    </FormDialog>
  );
}
