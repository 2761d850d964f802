import { useMemo, useState } from "preact/hooks";
import type { Note } from "../../../../worker/contract/notes.ts";
import { pause } from "../../../../worker/contract/pause.ts";
import { trashNote } from "../../../api/notes.ts";
import { t } from "../../../locales/i18n.ts";
import { changeText, type TextChange } from "../../../notes/model/change-text.ts";
import { labelOf } from "../../../notes/model/label.ts";
import { watchNewNote } from "../../../notes/model/watch-new-note.ts";
import { actWithUndo, changedSince, toasts, undoable } from "../../../ui/toasts.ts";
import type { Point } from "../canvas/camera.ts";
import type { Box } from "./graph.ts";
import { readMap, standsAt, withBox, withBoxMoved, withoutBoxes } from "./lines.ts";

/** By id alone. A title that is copied into a map would still be there once its note is protected, or the map shared. */
const linkOf = (note: Note) => `[[${note.name}]]`;

export type MapEdits = ReturnType<typeof useMapEdits>;

/** A map's text with the changes that are still being saved, and the ways to change it. Each offers Undo. */
export function useMapEdits({ name, content: stored }: Note) {
  const [unsaved, setUnsaved] = useState<TextChange[]>([]);
  // Making a change twice does no harm, so it does not matter when the saved text arrives.
  const content = useMemo(() => unsaved.reduce((text, change) => change(text), stored), [stored, unsaved]);

  async function edit(change: TextChange): Promise<void> {
    setUnsaved((changes) => [...changes, change]);
    try {
      await changeText(name, change);
      // The cache tells its readers in the next task.
      await pause();
    } finally {
      setUnsaved((changes) => changes.filter((other) => other !== change));
    }
  }

  const add = (note: Note, at: Point, { isNew = false } = {}) =>
    undoable(t("“{title}” added to the map", { title: labelOf(note) }), async () => {
      await edit((text) => withBox(text, { key: note.name, link: linkOf(note), at }));
      const isWorkedOn = isNew ? await watchNewNote(note.name) : undefined;
      return async function undo() {
        await edit((text) => withoutBoxes(text, [note.name]));
        if (isWorkedOn && !(await isWorkedOn())) await trashNote(note.name);
      };
    });

  function move({ key, note, ...box }: Box, at: Point): Promise<void> {
    // The line is rewritten anyway, so a title that was copied into it goes.
    const link = key === note?.name ? linkOf(note) : box.link;
    function moveBack(text: string): string {
      const line = readMap(text).boxes.find((other) => other.key === key);
      if (!line || !standsAt(line, at)) throw changedSince();
      return withBoxMoved(text, { ...line, at: box.at });
    }
    const message = t("Box moved");
    // Arranging a map takes many moves, and their messages would cover it.
    function dropLastMessage(): void {
      toasts.value = toasts.value.filter((one) => one.message !== message);
    }
    return actWithUndo(
      message,
      () => edit((text) => withBoxMoved(text, { key, link, at })).then(dropLastMessage),
      () => changeText(name, moveBack),
    );
  }

  const remove = ({ lines }: Box) =>
    actWithUndo(
      t("Removed from the map. The note and its relations stay."),
      () =>
        edit((text) =>
          withoutBoxes(
            text,
            lines.map(({ key }) => key),
          ),
        ),
      () => edit((text) => lines.reduce(withBox, text)),
    );

  return { content, add, move, remove };
}
