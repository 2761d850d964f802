import { Archive, ArchiveRestore, Copy, Flame, Maximize2, Pin, PinOff, Trash2 } from "lucide-preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { eraseNote, patchNote, restoreNote, trashNote } from "../../api/notes.ts";
import { t } from "../../ui/i18n.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { navigate, noteHref, route } from "../../ui/router.ts";
import { actWithUndo, showError, showToast } from "../../ui/toasts.ts";

export const restoreFromTrash = ({ name }: Note) =>
  actWithUndo(
    t("Note restored"),
    () => restoreNote(name),
    () => trashNote(name),
  );

export function noteActions(note: Note): MenuItem[] {
  const { name, pinned, state } = note;
  const copy = { label: t("Copy text"), icon: Copy, run: () => copyText(note.content) };
  if (state === "DELETED") {
    return [
      copy,
      { label: t("Erase for good"), icon: Flame, danger: true, run: () => eraseNote(name).catch(showError) },
    ];
  }
  const isOpen = route.value.path === `/${name}`;
  return [
    ...(isOpen ? [] : [{ label: t("Open"), icon: Maximize2, run: () => navigate(noteHref(name)) }]),
    {
      label: pinned ? t("Unpin") : t("Pin"),
      icon: pinned ? PinOff : Pin,
      run: () => patchNote(name, { pinned: !pinned }).catch(showError),
    },
    copy,
    state === "ARCHIVED"
      ? { label: t("Unarchive"), icon: ArchiveRestore, run: () => move(note, "NORMAL", t("Note unarchived")) }
      : { label: t("Archive"), icon: Archive, run: () => move(note, "ARCHIVED", t("Note archived")) },
    { label: t("Delete"), icon: Trash2, danger: true, run: () => remove(note, isOpen) },
  ];
}

const move = (note: Note, state: Note["state"], message: string) =>
  actWithUndo(
    message,
    () => patchNote(note.name, { state }),
    () => patchNote(note.name, { state: note.state }),
  );

const remove = ({ name }: Note, isOpen: boolean) =>
  actWithUndo(
    t("Note deleted"),
    () => trashNote(name).then(() => isOpen && navigate("#/", { replace: true })),
    () => restoreNote(name),
  );

const copyText = (text: string) =>
  navigator.clipboard.writeText(text).then(() => showToast({ message: t("Copied") }), showError);
