import { Code, FileText, Folder, Image, type LucideIcon, Search, Workflow } from "lucide-preact";
import type { ComponentType } from "preact";
import type { NoteType } from "../../../worker/contract/note-types.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import type { Members } from "../../api/tree.ts";
import { t } from "../../ui/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";

type Part = ComponentType<{ note: Note }>;

export interface NoteKind {
  label: string;
  icon: LucideIcon;
  /** What its page says while it has no text. */
  invitation: string;
  /** The text that a new one starts with. */
  starter?: string;
  /** Of its editor. Without this, it is edited as Markdown. */
  language?(note: Note): string;
  /** Below the editor, with the text as it is being typed. */
  Preview?: Part;
  /** Below the text, on its page. */
  Tools?: Part;
  /** What its page lists in place of its children. */
  members?(note: Note): Members;
}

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
});
