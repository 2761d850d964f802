import type { Note } from "../../../worker/contract/notes.ts";
import { patchNote } from "../../api/notes.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { t } from "../../ui/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import { offerUndo } from "../../ui/toasts.ts";
import type { Details } from "./DetailsDialog.tsx";

const DetailsDialog = lazy(async () => (await import("./DetailsDialog.tsx")).DetailsDialog);
const HistoryDialog = lazy(async () => (await import("../history/HistoryDialog.tsx")).HistoryDialog);

export const openDetails = (details: Details & Pick<Note, "protected">, onSave: (change: Details) => unknown) =>
  openDialog(<DetailsDialog details={details} onSave={onSave} />, { outlastsLock: !details.protected });

export function editDetails({ name, title, createTime, location, frontMatter, protected: isProtected }: Note): void {
  const before = { title, createTime, location: location ?? null, frontMatter };
  openDetails({ ...before, protected: isProtected }, async (change) => {
    await patchNote(name, change);
    offerUndo(t("Note updated"), () => patchNote(name, before));
  });
}

export const openHistory = ({ name }: Pick<Note, "name">) => openDialog(<HistoryDialog name={name} />);
