import { TriangleAlert } from "lucide-preact";
import { useEffect } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import { can } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { NoteCard } from "../../notes/card/NoteCard.tsx";
import { openLocked } from "../../notes/protection/Locked.tsx";
import { arrival } from "../../notes/state/open-page.ts";
import { Button } from "../../ui/Button.tsx";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { releaseKeys } from "../../ui/key-catcher.ts";
import { openHistory } from "../history/entries.tsx";
import { OfflineUse } from "../sync/OfflineUse.tsx";

/** A locked note on its own page. */
export function LockedCard({ note }: { note: Note }) {
  // Someone who came to write, as in today's note, gets to do so after unlocking.
  useEffect(() => {
    if (arrival.value?.name !== note.name) return;
    releaseKeys();
    openLocked().then((isOpen) => {
      if (!isOpen) arrival.value = undefined;
    });
  }, [arrival.value]);

  return (
    <>
      <NoteCard note={note} whole />
      {!can("VAULT") && (
        <>
          <ServerNotice />
          <OfflineUse />
        </>
      )}
    </>
  );
}

export const ServerNotice = () => (
  <p class="hint">
    {t(
      "The server never gets the key to protected notes, so they stay locked on its page. To read and write them here, use this device offline.",
    )}
  </p>
);

export const DamagedPage = ({ name }: { name: string }) => (
  <EmptyState icon={TriangleAlert} title={t("This protected note is damaged")}>
    <p>{t("It fails its check, and cannot be read. An earlier version may still be whole.")}</p>
    <Button onClick={() => openHistory({ name })}>{t("Open its history")}</Button>
  </EmptyState>
);
