import { MapPinned, Presentation } from "lucide-preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { setValues } from "../../api/attributes.ts";
import { t } from "../../locales/i18n.ts";
import { isOpen, isReadable } from "../../notes/actions/conditions.ts";
import { journalDateOf } from "../../notes/attributes/keys.ts";
import type { NoteCommand, NoteProps, PagePart } from "../../notes/registries.ts";
import { describeType } from "../../notes/types/note-types.ts";
import { noteHref } from "../../ui/href.ts";
import { lazy } from "../../ui/lazy.tsx";
import { navigate } from "../../ui/router.ts";
import { showError } from "../../ui/toasts.ts";

const NoteCollection = lazy(async () => (await import("./NoteCollection.tsx")).NoteCollection);

export const noteCommands = (): NoteCommand[] => [
  {
    order: 90,
    label: t("Show the notes below on a map"),
    icon: MapPinned,
    when: hasNotesBelow,
    run: (note) => showAs(note, "map"),
  },
  {
    order: 100,
    label: t("Present the notes below as slides"),
    icon: Presentation,
    when: hasNotesBelow,
    run: (note) => showAs(note, "presentation"),
  },
];

export const pageParts = (): PagePart[] => [{ place: "below", order: 20, when: listsNotes, Component: NoteCollection }];

const hasNotesBelow = (note: Note) => isReadable(note) && note.hasChildren;

async function showAs(note: Note, viewType: string): Promise<void> {
  try {
    await setValues(note.name, "viewType", [viewType]);
    if (!isOpen(note)) navigate(noteHref(note.name));
  } catch (error) {
    showError(error);
  }
}

/** A filed note with nothing below it gets a button for adding the first. */
function listsNotes({ note }: NoteProps): boolean {
  if (note.hasChildren || describeType(note.type).members) return true;
  return note.placements.length > 0 && !journalDateOf(note) && !note.locked;
}
