import { Plus, Search } from "lucide-preact";
import type { Note } from "../../../../worker/contract/notes.ts";
import { getNote } from "../../../api/notes.ts";
import { t } from "../../../locales/i18n.ts";
import { pickNote } from "../../../notes/links/NoteSearch.tsx";
import { labelOf } from "../../../notes/model/label.ts";
import { Button } from "../../../ui/Button.tsx";
import { openDialog } from "../../../ui/dialogs.ts";
import { showError, showToast } from "../../../ui/toasts.ts";
import type { Point } from "../canvas/camera.ts";
import type { Viewport } from "../canvas/viewport.ts";
import { NewBoxDialog } from "./dialogs.tsx";
import type { Box } from "./graph.ts";
import { centreOf, freeSpot } from "./layout.ts";
import type { MapEdits } from "./use-map-edits.ts";

export const MAX_BOXES = 300;

interface AddButtonsProps {
  map: Note;
  boxes: Box[];
  edits: MapEdits;
  viewport: Viewport;
}

export function AddButtons({ map, boxes, edits, viewport }: AddButtonsProps) {
  const show = (at: Point) => viewport.frame.current && viewport.bringIn(centreOf(at));

  function add(note: Note, options?: { isNew: boolean }): void {
    const there = boxes.find((box) => box.note?.name === note.name);
    const centre = viewport.frame.current ? viewport.pointAt() : centreOf({ x: 0, y: 0 });
    const at =
      there?.at ??
      freeSpot(
        centre,
        boxes.map(({ at }) => at),
      );
    show(at);
    if (there) showToast({ message: t("“{title}” is on the map already", { title: labelOf(note) }) });
    else edits.add(note, at, options);
  }

  const pick = () => pickNote(t("Add a note"), ({ name }) => getNote(name).then(add, showError), map.name);
  const create = () => openDialog(<NewBoxDialog map={map} onCreate={(note) => add(note, { isNew: true })} />);
  const disabled = boxes.length >= MAX_BOXES;
  return (
    <>
      <Button icon={Search} disabled={disabled} onClick={pick}>
        {t("Add a note")}
      </Button>
      <Button icon={Plus} disabled={disabled} onClick={create}>
        {t("New note")}
      </Button>
    </>
  );
}
