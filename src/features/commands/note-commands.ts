import {
  Archive,
  ArchiveRestore,
  CalendarCog,
  Copy,
  Download,
  Flame,
  History,
  ListTree,
  Maximize2,
  Pencil,
  Pin,
  PinOff,
  Printer,
  SquareCheck,
  Trash2,
  Undo2,
} from "lucide-preact";
import { isReadOnly } from "../../../worker/contract/attribute-keys.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { eraseNote, patchNote, restoreNote, trashNote } from "../../api/notes.ts";
import { copyText } from "../../ui/clipboard.ts";
import { noteHref } from "../../ui/href.ts";
import { t } from "../../ui/i18n.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { navigate, route } from "../../ui/router.ts";
import { actWithUndo } from "../../ui/toasts.ts";
import { openNoteExport } from "../export/start-export.tsx";
import { editingNotes } from "../notes/card-state.ts";
import { passFocusOn } from "../notes/focus.ts";
import { editDetails, openHistory } from "../notes/open-dialogs.tsx";
import { toggleSelected } from "../selection/selection.ts";
import { confirmErase } from "../trash/confirm-erase.tsx";

export interface NoteCommand extends Omit<MenuItem, "run"> {
  when(note: Note): boolean;
  run(note: Note): unknown;
}

const isTrashed = (note: Note) => note.state === "DELETED";
const isKept = (note: Note) => !isTrashed(note);
const isWritable = (note: Note) => isKept(note) && !isReadOnly(note);
const isClone = (note: Note) => note.placements.length > 1;
const isOpen = (note: Note) => route.value.path === `/${note.name}`;

export const restoreFromTrash = ({ name }: Note) =>
  actWithUndo(
    t("Note restored"),
    () => restoreNote(name),
    () => trashNote(name),
  );

export const noteCommands = (): NoteCommand[] => [
  { label: t("Edit"), icon: Pencil, keys: "e", when: isWritable, run: ({ name }) => editingNotes.toggle(name, true) },
  {
    label: t("Open"),
    icon: Maximize2,
    keys: "o",
    when: (note) => isKept(note) && !isOpen(note),
    run: ({ name }) => navigate(noteHref(name)),
  },
  { label: t("Pin"), icon: Pin, keys: "p", when: (note) => isKept(note) && !note.pinned, run: pin },
  { label: t("Unpin"), icon: PinOff, keys: "p", when: (note) => isKept(note) && note.pinned, run: pin },
  { label: t("Title, date and place"), icon: CalendarCog, keys: "d", when: isKept, run: editDetails },
  {
    label: t("File in the tree…"),
    icon: ListTree,
    keys: "m",
    when: isKept,
    run: async (note) => (await import("../tree/tree-dialogs.tsx")).openFileUnder(note),
  },
  { label: t("History"), icon: History, keys: "h", when: isKept, run: openHistory },
  {
    label: t("Select"),
    icon: SquareCheck,
    keys: "x",
    when: (note) => !isOpen(note),
    run: ({ name }) => toggleSelected(name),
  },
  { label: t("Copy text"), icon: Copy, when: () => true, run: ({ content }) => copyText(content) },
  { label: t("Export"), icon: Download, when: isKept, run: openNoteExport },
  {
    label: t("Print"),
    icon: Printer,
    when: isKept,
    run: async (note) => (await import("../notes/print.ts")).printNote(note),
  },
  {
    label: t("Archive"),
    icon: Archive,
    keys: "a",
    when: ({ state }) => state === "NORMAL",
    run: (note) => move(note, "ARCHIVED", t("Note archived")),
  },
  {
    label: t("Unarchive"),
    icon: ArchiveRestore,
    keys: "a",
    when: ({ state }) => state === "ARCHIVED",
    run: (note) => move(note, "NORMAL", t("Note unarchived")),
  },
  {
    label: t("Delete"),
    icon: Trash2,
    keys: "Delete",
    danger: true,
    when: (note) => isKept(note) && !isClone(note),
    run: deleteNote,
  },
  {
    label: t("Delete everywhere"),
    icon: Trash2,
    danger: true,
    when: (note) => isKept(note) && isClone(note),
    run: deleteNote,
  },
  { label: t("Restore"), icon: Undo2, when: isTrashed, run: restoreFromTrash },
  {
    label: t("Erase for good"),
    icon: Flame,
    danger: true,
    when: isTrashed,
    run: ({ name }) => confirmErase(t("Erase this note?"), () => eraseNote(name)),
  },
];

export const commandsFor = (note: Note): MenuItem[] =>
  noteCommands()
    .filter(({ when }) => when(note))
    .map((command) => ({ ...command, run: () => command.run(note) }));

function pin({ name, pinned }: Note): Promise<unknown> {
  const card = document.activeElement?.closest("article");
  // The browser would follow the focus to the card's new place, and the reader would lose theirs.
  if (card && window.scrollY > 0) passFocusOn(card);
  return actWithUndo(
    pinned ? t("Note unpinned") : t("Note pinned"),
    () => patchNote(name, { pinned: !pinned }),
    () => patchNote(name, { pinned }),
  );
}

const move = (note: Note, state: Note["state"], message: string) =>
  actWithUndo(
    message,
    () => patchNote(note.name, { state }),
    () => patchNote(note.name, { state: note.state }),
  );

export const deleteNote = (note: Note) =>
  actWithUndo(
    note.hasChildren ? t("Note deleted, with the notes below it") : t("Note deleted"),
    () => trashNote(note.name).then(() => isOpen(note) && navigate("#/", { replace: true })),
    () => restoreNote(note.name),
  );
