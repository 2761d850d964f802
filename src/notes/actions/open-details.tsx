import type { Note } from "../../../worker/contract/notes.ts";
import { t } from "../../locales/i18n.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { lazy } from "../../ui/lazy.tsx";
import { offerUndo } from "../../ui/toasts.ts";
import { changeNote } from "../model/change-note.ts";
import type { Details } from "./DetailsDialog.tsx";

const DetailsDialog = lazy(async () => (await import("./DetailsDialog.tsx")).DetailsDialog);

export const openDetails = (details: Details & Pick<Note, "protected">, onSave: (change: Details) => unknown) =>
  openDialog(<DetailsDialog details={details} onSave={onSave} />, { outlastsLock: !details.protected });

export function editDetails({ name, title, createTime, location, frontMatter, protected: isProtected }: Note): void {
  const details = { title, createTime, location: location ?? null, frontMatter, protected: isProtected };
  openDetails(details, async (change) => {
    if (Object.keys(change).length > 0) offerUndo(t("Note updated"), await changeNote(name, change));
  });
}
