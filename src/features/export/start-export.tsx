import type { Note } from "../../../worker/contract/notes.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { lazy } from "../../ui/lazy.tsx";
import type { ExportScope } from "./export-notes.ts";

const ExportNoteDialog = lazy(async () => (await import("./ExportNoteDialog.tsx")).ExportNoteDialog);

export const startExport = async (scope?: ExportScope) => (await import("./export-notes.ts")).exportNotes(scope);

export const openNoteExport = (note: Note) => openDialog(<ExportNoteDialog note={note} />);
