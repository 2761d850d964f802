import { Code, FileText, Folder, Image, Search, Workflow } from "lucide-preact";
import type { NoteType } from "../../../worker/contract/note-types.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { drawingKind } from "../../features/drawing/kind.ts";
import { visualKinds } from "../../features/visual/kinds.ts";
import { t } from "../../locales/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import type { NoteKind } from "./kind.ts";

const part = (name: keyof typeof import("./parts.tsx")) =>
  lazy<{ note: Note }>(async () => (await import("./parts.tsx"))[name]);
const LanguageChoice = part("LanguageChoice");
const DiagramPreview = part("DiagramPreview");
const SaveDiagram = part("SaveDiagram");
const FileView = part("FileView");

/** All that the UI knows of each type of note. */
export const noteTypes = (): Record<NoteType, NoteKind> => ({
  MARKDOWN: { label: t("Note"), icon: FileText, invitation: t("Write something…") },
  FOLDER: { label: t("Folder"), icon: Folder, invitation: t("Write something…") },
  CODE: {
    label: t("Code"),
    icon: Code,
    invitation: t("Write code…"),
    language: ({ language }) => language,
    Tools: LanguageChoice,
  },
  MERMAID: {
    ...{ label: t("Diagram"), icon: Workflow, invitation: t("Describe a diagram in Mermaid…") },
    ...{ starter: "flowchart LR\n  A --> B", language: () => "mermaid", Preview: DiagramPreview, Tools: SaveDiagram },
  },
  FILE: { label: t("File or image"), icon: Image, invitation: t("Add a description…"), Tools: FileView },
  SEARCH: {
    ...{ label: t("Saved search"), icon: Search, invitation: t("Write a search, such as #status=open…") },
    ...{ language: () => "", members: ({ content }) => ({ q: content.trim() }) },
  },
  DRAWING: drawingKind(),
  ...visualKinds(),
});
