import "./protection.css";
import { LockKeyhole, TriangleAlert } from "lucide-preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { can } from "../../api/session.ts";
import { hasLockedNotes } from "../../api/vault-status.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { noteHref, VAULT_HREF } from "../../ui/href.ts";

export const openLocked = async () => (await import("./unlocking.tsx")).askForKey({ isMissing: true });

export const ProtectedBadge = () => (
  <span class="note-badge">
    <LockKeyhole /> {t("Protected")}
  </span>
);

export const ProtectedMark = () => <LockKeyhole class="protected-mark" role="img" aria-label={t("Protected")} />;

/** Stands where a note's title and text would. */
export function LockedBody({ note }: { note: Note }) {
  if (note.damaged) {
    return (
      <div class="locked-note">
        <TriangleAlert />
        <span class="grow">{t("This protected note is damaged, and cannot be read.")}</span>
        {note.state !== "DELETED" && (
          <a class="button outline" href={noteHref(note.name)}>
            {t("Repair…")}
          </a>
        )}
      </div>
    );
  }
  return (
    <div class="locked-note">
      <LockKeyhole />
      <span class="grow">{t("Locked note")}</span>
      <UnlockButton />
    </div>
  );
}

/** Above what a search has found. */
export const LockedHint = () =>
  hasLockedNotes.value && (
    <div class="locked-note locked-hint">
      <LockKeyhole />
      <span class="grow">{t("Locked notes are left out.")}</span>
      <Button variant="quiet" onClick={openLocked}>
        {t("Unlock")}
      </Button>
    </div>
  );

/** A server never gets the key, so its page can only offer to become a device. */
export const UnlockButton = () =>
  can("VAULT") ? (
    <Button onClick={openLocked}>{t("Unlock")}</Button>
  ) : (
    <a class="button outline" href={VAULT_HREF}>
      {t("Unlock…")}
    </a>
  );
