import { Code, FileText, Folder, Image, Search, Workflow } from "lucide-preact";
import type { NoteType } from "../../../worker/contract/note-types.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { t } from "../../locales/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import type { NoteKind } from "../registries.ts";
import { noteTypes } from "../registries.ts";

const part = (name: keyof typeof import("./parts.tsx")) =>
  lazy<{ note: Note }>(async () => (await import("./parts.tsx"))[name]);
const LanguageChoice = part("LanguageChoice");
const DiagramPreview = part("DiagramPreview");
const SaveDiagram = part("SaveDiagram");
const FileView = part("FileView");

const markdownKind = (): NoteKind => ({ label: t("Note"), icon: FileText, invitation: t("Write something…") });

const basicKinds = (): Partial<Record<NoteType, NoteKind>> => ({
  MARKDOWN: markdownKind(),
  FOLDER: { label: t("Folder"), icon: Folder, invitation: t("Write something…") },
  CODE: {
    label: t("Code"),
    icon: Code,
    invitation: t("Write code…"),
    language: ({ language }) => language,
    Tools: LanguageChoice,
  },
  MERMAID: {
    label: t("Diagram"),
    icon: Workflow,
    invitation: t("Describe a diagram in Mermaid…"),
    starter: "flowchart LR\n  A --> B",
    language: () => "mermaid",
    Preview: DiagramPreview,
    Tools: SaveDiagram,
  },
  FILE: { label: t("File or image"), icon: Image, invitation: t("Add a description…"), Tools: FileView },
  SEARCH: {
    label: t("Saved search"),
    icon: Search,
    invitation: t("Write a search, such as #status=open…"),
    language: () => "",
    members: ({ content }) => ({ q: content.trim() }),
  },
});

/** All that the UI knows of a type of note. One that no feature has added is shown as Markdown. */
export function describeType(type: NoteType): NoteKind {
  const added = noteTypes.entries().find((entry) => entry.type === type);
  return added?.describe() ?? basicKinds()[type] ?? markdownKind();
}

export function typeLabels(): Record<string, string> {
  const basic = Object.entries(basicKinds()).map(([type, { label }]) => [type, label]);
  const added = noteTypes.entries().map(({ type, describe }) => [type, describe().label]);
  return Object.fromEntries([...basic, ...added]);
}
