import {
  Archive,
  ArchiveRestore,
  CalendarCog,
  Copy,
  Flame,
  Maximize2,
  Pencil,
  Pin,
  PinOff,
  Printer,
  Trash2,
  Undo2,
} from "lucide-preact";
import { isReadOnly } from "../../../worker/contract/attribute-keys.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { textOf } from "../../../worker/contract/text-of.ts";
import { eraseNote, restoreNote, trashNote, undoRestore } from "../../api/notes.ts";
import { isMine, mayEdit } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { copyText } from "../../ui/clipboard.ts";
import { noteHref } from "../../ui/href.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { sortEntries } from "../../ui/registry.tsx";
import { leaveNote, navigate } from "../../ui/router.ts";
import { actWithUndo, showError, showToast, undoable } from "../../ui/toasts.ts";
import { changeNote } from "../model/change-note.ts";
import type { NoteCommand } from "../registries.ts";
import { noteCommands } from "../registries.ts";
import { editingNotes } from "../state/card-state.ts";
import { passFocusOn } from "../state/focus.ts";
import { isOpen, isOwnTopic, isReadable, isThere, isTrashed } from "./conditions.ts";
import { confirmErase } from "./confirm-erase.tsx";
import { editDetails } from "./open-details.tsx";

const isDeletable = (note: Note) => isThere(note) && mayEdit(note);
const isWritable = (note: Note) => isDeletable(note) && !isReadOnly(note) && !note.locked;
const isClone = (note: Note) => note.placements.length > 1;

export const restoreFromTrash = ({ name }: Note) =>
  actWithUndo(
    t("Note restored"),
    () => restoreNote(name),
    () => undoRestore(name),
  );

const basicCommands = (): NoteCommand[] => [
  {
    order: 10,
    label: t("Edit"),
    icon: Pencil,
    keys: "Alt-e",
    when: isWritable,
    run: ({ name }) => editingNotes.toggle(name, true),
  },
  {
    order: 20,
    label: t("Open"),
    icon: Maximize2,
    keys: "Alt-o",
    when: (note) => isThere(note) && !note.parent && !isOpen(note),
    run: ({ name }) => navigate(noteHref(name)),
  },
  { order: 30, label: t("Pin"), icon: Pin, keys: "Alt-p", when: (note) => isOwnTopic(note) && !note.pinned, run: pin },
  {
    order: 30,
    label: t("Unpin"),
    icon: PinOff,
    keys: "Alt-p",
    when: (note) => isOwnTopic(note) && note.pinned,
    run: pin,
  },
  {
    order: 50,
    label: t("Title, date and place"),
    icon: CalendarCog,
    keys: "Alt-d",
    when: isReadable,
    run: editDetails,
  },
  {
    order: 130,
    label: t("Copy text"),
    icon: Copy,
    when: ({ locked }) => !locked,
    run: (note) => copyText(textOf(note)),
  },
  {
    order: 150,
    label: t("Print"),
    icon: Printer,
    when: (note) => isThere(note) && !note.locked,
    run: async (note) => (await import("./print.ts")).printNote(note),
  },
  {
    order: 160,
    label: t("Archive|verb"),
    icon: Archive,
    keys: "Alt-a",
    when: (note) => isOwnTopic(note) && note.state === "NORMAL",
    run: (note) => move(note, "ARCHIVED", t("Note archived")),
  },
  {
    order: 160,
    label: t("Unarchive"),
    icon: ArchiveRestore,
    keys: "Alt-a",
    when: ({ state }) => state === "ARCHIVED",
    run: (note) => move(note, "NORMAL", t("Note unarchived")),
  },
  {
    order: 170,
    label: t("Delete"),
    icon: Trash2,
    keys: "Delete",
    danger: true,
    when: (note) => isDeletable(note) && !isClone(note),
    run: deleteNote,
  },
  {
    order: 170,
    label: t("Delete everywhere"),
    icon: Trash2,
    danger: true,
    when: (note) => isDeletable(note) && isClone(note),
    run: deleteNote,
  },
  { order: 180, label: t("Restore"), icon: Undo2, when: isTrashed, run: restoreFromTrash },
  {
    order: 190,
    label: t("Erase for good"),
    icon: Flame,
    danger: true,
    when: isTrashed,
    run: ({ name, trashedBelow }) =>
      confirmErase(
        trashedBelow ? t("Erase this note and the notes below it?") : t("Erase this note?"),
        () => eraseNote(name),
        name,
      ),
  },
];

export const allNoteCommands = () => sortEntries([...basicCommands(), ...noteCommands.entries()]);

export const commandsFor = (note: Note): MenuItem[] =>
  allNoteCommands()
    .filter(({ when }) => when(note))
    .map((command) => ({ ...command, run: () => command.run(note) }));

function pin({ name, pinned }: Note): Promise<unknown> {
  const card = document.activeElement?.closest("article");
  // The browser would follow the focus to the card's new place, and the reader would lose theirs.
  if (card && window.scrollY > 0) passFocusOn(card);
  return undoable(pinned ? t("Note unpinned") : t("Note pinned"), () => changeNote(name, { pinned: !pinned }));
}

const move = ({ name }: Note, state: "NORMAL" | "ARCHIVED", message: string) =>
  undoable(message, () => changeNote(name, { state }));

/** A second press during a slow save would be answered with an error. */
const deleting = new Set<string>();

export async function deleteNote(note: Note): Promise<void> {
  if (deleting.has(note.name)) return;
  deleting.add(note.name);
  await moveToTrash(note).finally(() => deleting.delete(note.name));
}

function moveToTrash(note: Note): Promise<unknown> {
  const parents = note.placements.map(({ parent }) => parent);
  const trash = () => trashNote(note.name).then(() => isOpen(note) && leaveNote(parents));
  if (!isMine(note)) return trash().then(() => showToast({ message: t("Moved to its author’s trash") }), showError);
  return actWithUndo(note.hasChildren ? t("Note deleted, with the notes below it") : t("Note deleted"), trash, () =>
    restoreNote(note.name),
  );
}
