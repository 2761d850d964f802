import { SYNC_CONFLICT } from "../../../worker/contract/attribute-keys.ts";
import { notesByName, useNoteList } from "../../api/note-lists.ts";
import { t } from "../../locales/i18n.ts";
import { labelOf } from "../../notes/model/label.ts";
import { Button } from "../../ui/Button.tsx";
import { LoadMore } from "../../ui/LoadMore.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { openConflicts } from "./ConflictFlag.tsx";

const FLAGGED = { q: `#${SYNC_CONFLICT}`, orderBy: "update_time" };

export function ConflictedNotes() {
  const lists = [useNoteList({ ...FLAGGED, state: "NORMAL" }), useNoteList({ ...FLAGGED, state: "ARCHIVED" })];
  const notes = lists.flatMap(({ data }) => [...notesByName(data).values()]);
  const unfinished = lists.find(({ hasNextPage }) => hasNextPage);
  if (notes.length === 0) return null;
  return (
    <SettingGroup title={t("Notes with overlapping edits")}>
      {notes.map((note) => (
        <Setting key={note.name} title={labelOf(note)} detail={t("Both texts are in it until you choose.")}>
          <Button aria-label={t("Compare {note}", { note: labelOf(note) })} onClick={() => openConflicts(note)}>
            {t("Compare")}
          </Button>
        </Setting>
      ))}
      {unfinished && <LoadMore query={unfinished} />}
    </SettingGroup>
  );
}
