import "./conflicts.css";
import { GitCompareArrows } from "lucide-preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { isMine } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { lazy } from "../../ui/lazy.tsx";

const ConflictDialog = lazy(async () => (await import("./ConflictDialog.tsx")).ConflictDialog);

export const openConflicts = ({ name }: Note) => openDialog(<ConflictDialog name={name} />);

export function ConflictFlag({ note }: { note: Note }) {
  if (!isMine(note) || note.state === "DELETED") return null;
  return (
    <p class="conflict-flag row">
      <GitCompareArrows />
      <span class="grow">{t("Two edits overlapped. Both texts are kept.")}</span>
      <Button variant="quiet" onClick={() => openConflicts(note)}>
        {t("Compare")}
      </Button>
    </p>
  );
}
