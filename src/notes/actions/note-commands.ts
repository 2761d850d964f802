import {
  Archive,
  ArchiveRestore,
  CalendarCog,
  Copy,
  Download,
  Flame,
  History,
  ListTree,
  MapPinned,
  Maximize2,
  Network,
  Pencil,
  Pin,
  PinOff,
  Presentation,
  Printer,
  Share2,
  SquareCheck,
  Trash2,
  Undo2,
} from "lucide-preact";
import { isReadOnly } from "../../../worker/contract/attribute-keys.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { textOf } from "../../../worker/contract/text-of.ts";
import { setValues } from "../../api/attributes.ts";
import { eraseNote, restoreNote, trashNote, undoRestore } from "../../api/notes.ts";
import { hasOthers, isMine, mayEdit } from "../../api/session.ts";
import type { NoteCommand } from "../../features/commands/note-command.ts";
import { openNoteExport } from "../../features/export/start-export.tsx";
import { protectCommands } from "../../features/vault/commands.ts";
import { t } from "../../locales/i18n.ts";
import { copyText } from "../../ui/clipboard.ts";
import { noteHref } from "../../ui/href.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { leaveNote, navigate, route } from "../../ui/router.ts";
import { actWithUndo, showError, showToast, undoable } from "../../ui/toasts.ts";
import { changeNote } from "../model/change-note.ts";
import { editingNotes } from "../state/card-state.ts";
import { passFocusOn } from "../state/focus.ts";
import { toggleSelected } from "../state/selection.ts";
import { confirmErase } from "./confirm-erase.tsx";
import { editDetails, openHistory } from "./open-details.tsx";

export const SELECT_KEYS = "x";

const isTrashed = (note: Note) => note.state === "DELETED";
const isThere = (note: Note) => !isTrashed(note);
const isKept = (note: Note) => isThere(note) && isMine(note);
/** A comment is neither filed, pinned nor archived. */
const isOwnTopic = (note: Note) => isKept(note) && !note.parent;
const isDeletable = (note: Note) => isThere(note) && mayEdit(note);
const isWritable = (note: Note) => isDeletable(note) && !isReadOnly(note) && !note.locked;
const isReadable = (note: Note) => isKept(note) && !note.locked;
const isClone = (note: Note) => note.placements.length > 1;
const isOpen = (note: Note) => route.value.path === `/${note.name}`;

const isCollection = (note: Note) => isReadable(note) && note.hasChildren;

const showAs = (view: string) => (note: Note) =>
  setValues(note.name, "viewType", [view]).then(() => isOpen(note) || navigate(noteHref(note.name)), showError);

export const restoreFromTrash = ({ name }: Note) =>
  actWithUndo(
    t("Note restored"),
    () => restoreNote(name),
    () => undoRestore(name),
  );

export const noteCommands = (): NoteCommand[] => [
  {
    label: t("Edit"),
    icon: Pencil,
    keys: "Alt-e",
    when: isWritable,
    run: ({ name }) => editingNotes.toggle(name, true),
  },
  {
    label: t("Open"),
    icon: Maximize2,
    keys: "Alt-o",
    when: (note) => isThere(note) && !note.parent && !isOpen(note),
    run: ({ name }) => navigate(noteHref(name)),
  },
  { label: t("Pin"), icon: Pin, keys: "Alt-p", when: (note) => isOwnTopic(note) && !note.pinned, run: pin },
  { label: t("Unpin"), icon: PinOff, keys: "Alt-p", when: (note) => isOwnTopic(note) && note.pinned, run: pin },
  {
    label: t("Share…"),
    icon: Share2,
    keys: "Alt-s",
    isOffered: hasOthers(),
    when: (note) => hasOthers() && isOwnTopic(note) && !note.protected,
    run: async (note) => (await import("../../features/people/ShareDialog.tsx")).openShareDialog(note),
  },
  { label: t("Title, date and place"), icon: CalendarCog, keys: "Alt-d", when: isReadable, run: editDetails },
  {
    label: t("File in the tree…"),
    icon: ListTree,
    keys: "Alt-m",
    when: isOwnTopic,
    run: async (note) => (await import("../../features/tree/tree-dialogs.tsx")).openFileUnder(note),
  },
  {
    label: t("History"),
    icon: History,
    keys: "Alt-h",
    when: (note) => isReadable(note) || (isKept(note) && !!note.damaged),
    run: openHistory,
  },
  {
    label: t("Show as mind map"),
    icon: Network,
    when: (note) => isThere(note) && !note.locked && note.type === "MARKDOWN",
    run: async (note) => (await import("../../features/visual/mind-map/MindMapDialog.tsx")).openMindMap(note),
  },
  { label: t("Show the notes below on a map"), icon: MapPinned, when: isCollection, run: showAs("map") },
  {
    label: t("Present the notes below as slides"),
    icon: Presentation,
    when: isCollection,
    run: showAs("presentation"),
  },
  ...protectCommands(),
  {
    label: t("Select"),
    icon: SquareCheck,
    keys: SELECT_KEYS,
    when: (note) => isMine(note) && !isOpen(note) && (!note.parent || isTrashed(note)),
    run: ({ name }) => toggleSelected(name),
  },
  { label: t("Copy text"), icon: Copy, when: ({ locked }) => !locked, run: (note) => copyText(textOf(note)) },
  { label: t("Export"), icon: Download, when: isKept, run: openNoteExport },
  {
    label: t("Print"),
    icon: Printer,
    when: (note) => isThere(note) && !note.locked,
    run: async (note) => (await import("./print.ts")).printNote(note),
  },
  {
    label: t("Archive|verb"),
    icon: Archive,
    keys: "Alt-a",
    when: (note) => isOwnTopic(note) && note.state === "NORMAL",
    run: (note) => move(note, "ARCHIVED", t("Note archived")),
  },
  {
    label: t("Unarchive"),
    icon: ArchiveRestore,
    keys: "Alt-a",
    when: ({ state }) => state === "ARCHIVED",
    run: (note) => move(note, "NORMAL", t("Note unarchived")),
  },
  {
    label: t("Delete"),
    icon: Trash2,
    keys: "Delete",
    danger: true,
    when: (note) => isDeletable(note) && !isClone(note),
    run: deleteNote,
  },
  {
    label: t("Delete everywhere"),
    icon: Trash2,
    danger: true,
    when: (note) => isDeletable(note) && isClone(note),
    run: deleteNote,
  },
  { label: t("Restore"), icon: Undo2, when: isTrashed, run: restoreFromTrash },
  {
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

export const commandsFor = (note: Note): MenuItem[] =>
  noteCommands()
    .filter(({ when }) => when(note))
    .map((command) => ({ ...command, run: () => command.run(note) }));

function pin({ name, pinned }: Note): Promise<unknown> {
  const card = document.activeElement?.closest("article");
  // The browser would follow the focus to the card's new place, and the reader would lose theirs.
  if (card && window.scrollY > 0) passFocusOn(card);
  return undoable(pinned ? t("Note unpinned") : t("Note pinned"), () => changeNote(name, { pinned: !pinned }));
}

const move = ({ name }: Note, state: Note["state"], message: string) =>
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
