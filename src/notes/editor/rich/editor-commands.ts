import { startCompletion } from "@codemirror/autocomplete";
import { redo, undo } from "@codemirror/commands";
import type { EditorView } from "@codemirror/view";
import {
  Bold,
  Brackets,
  Calendar,
  CalendarCog,
  Camera,
  Code,
  Hash,
  Heading,
  Heading1,
  Heading3,
  IndentDecrease,
  IndentIncrease,
  Info,
  Italic,
  Link,
  List,
  ListOrdered,
  ListTodo,
  Maximize2,
  Mic,
  Minus,
  Paperclip,
  Quote,
  Redo2,
  Sigma,
  SquareCode,
  Strikethrough,
  Table,
  Undo2,
  Workflow,
} from "lucide-preact";
import { t } from "../../../locales/i18n.ts";
import { isoDay } from "../../../ui/dates.ts";
import { pickFiles } from "../../../ui/pick-files.ts";
import type { EditorCommand } from "../../registries.ts";
import { editorCommands } from "../../registries.ts";
import { recordVoice, takePhoto } from "../capture.tsx";
import { indentList, insertBlock, insertLink, toggleMark, togglePrefix, wrapInBlock } from "./formatting.ts";

const mark = (text: string) => (view: EditorView) => toggleMark(view, text);
const prefix = (text: string) => (view: EditorView) => togglePrefix(view, text);
const block = (before: string, after: string) => (view: EditorView) => wrapInBlock(view, before, after);
const type = (view: EditorView, text: string) => view.dispatch(view.state.replaceSelection(text));

function startTag(view: EditorView): void {
  const { from } = view.state.selection.main;
  type(view, view.state.sliceDoc(Math.max(0, from - 1), from).trim() ? " #" : "#");
  startCompletion(view);
}

function startNoteLink(view: EditorView): void {
  const { from, to } = view.state.selection.main;
  type(view, `[[${view.state.sliceDoc(from, to)}`);
  startCompletion(view);
}

/** The keys, the toolbar, its menus and the `/` menu all come from here. */
export const allEditorCommands = (): EditorCommand[] => [
  { label: t("Task"), icon: ListTodo, keys: "Mod-Shift-9", place: "bar", run: prefix("- [ ] ") },
  { label: t("Bold"), icon: Bold, keys: "Mod-b", place: "bar", needsText: true, run: mark("**") },
  { label: t("Italic"), icon: Italic, keys: "Mod-i", place: "wide", needsText: true, run: mark("*") },
  { label: t("Heading"), icon: Heading, keys: "Mod-Shift-h", place: "wide", run: prefix("## ") },
  { label: t("Large heading"), icon: Heading1, run: prefix("# ") },
  { label: t("Small heading"), icon: Heading3, run: prefix("### ") },
  { label: t("List"), icon: List, keys: "Mod-Shift-8", place: "wide", run: prefix("- ") },
  { label: t("Link"), icon: Link, keys: "Mod-Shift-l", place: "wide", run: insertLink },
  { label: t("Tag"), icon: Hash, place: "bar", run: startTag },
  { label: t("Link to a note"), icon: Brackets, place: "more", run: startNoteLink },
  { label: t("Numbered list"), icon: ListOrdered, keys: "Mod-Shift-7", place: "more", run: prefix("1. ") },
  {
    label: t("Indent"),
    icon: IndentIncrease,
    keys: "Tab",
    place: "more",
    needsText: true,
    run: (view) => indentList(view, 1),
  },
  {
    label: t("Outdent"),
    icon: IndentDecrease,
    keys: "Shift-Tab",
    place: "more",
    needsText: true,
    run: (view) => indentList(view, -1),
  },
  { label: t("Quote"), icon: Quote, place: "more", run: prefix("> ") },
  { label: t("Code"), icon: Code, keys: "Mod-e", place: "more", needsText: true, run: mark("`") },
  {
    label: t("Strikethrough"),
    icon: Strikethrough,
    keys: "Mod-Shift-x",
    place: "more",
    needsText: true,
    run: mark("~~"),
  },
  { label: t("Undo"), icon: Undo2, keys: "Mod-z", place: "more", needsText: true, run: undo },
  { label: t("Redo"), icon: Redo2, keys: "Mod-Shift-z", place: "more", needsText: true, run: redo },
  { label: t("Code block"), icon: SquareCode, run: block("```\n", "\n```") },
  { label: t("Table"), icon: Table, run: block("| ", " |  |\n|---|---|\n|  |  |") },
  { label: t("Callout"), icon: Info, run: block("> [!NOTE]\n> ", "") },
  { label: t("Maths"), icon: Sigma, run: block("$$\n", "\n$$") },
  { label: t("Diagram"), icon: Workflow, run: block("```mermaid\nflowchart LR\n  A --> B", "\n```") },
  { label: t("Divider"), icon: Minus, run: (view) => insertBlock(view, "\n---") },
  { label: t("Today’s date"), icon: Calendar, run: (view) => type(view, isoDay(new Date())) },
  { label: t("Choose files"), icon: Paperclip, place: "attach", run: (_, host) => pickFiles(host.attach) },
  { label: t("Take a photo"), icon: Camera, place: "attach", run: (_, host) => takePhoto(host.attach) },
  {
    label: t("Record a voice note"),
    icon: Mic,
    place: "attach",
    run: (_, host) => recordVoice(host),
  },
  ...editorCommands.entries(),
  { label: t("Title, date and place"), icon: CalendarCog, place: "wide", run: (_, host) => host.editDetails() },
  {
    label: t("Full screen"),
    icon: Maximize2,
    keys: "Mod-Shift-f",
    place: "wide",
    run: (_, host) => host.toggleFullScreen(),
  },
];
