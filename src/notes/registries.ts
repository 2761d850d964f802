import type { EditorView } from "@codemirror/view";
import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren, ComponentType, VNode } from "preact";
import type { Attachment } from "../../worker/contract/attachments.ts";
import type { NoteType } from "../../worker/contract/note-types.ts";
import type { Note } from "../../worker/contract/notes.ts";
import type { Members } from "../api/tree.ts";
import type { MenuItem } from "../ui/Menu.tsx";
import { createLazyRegistry, createRegistry, type Ordered, type Part } from "../ui/registry.tsx";
import type { NewNote } from "./drafts/new-note.ts";

/** What a feature can add to a note. What it can add to the app is in `ui/registries.ts`. */

export interface NoteProps {
  note: Note;
}

export interface NoteCommand extends Omit<MenuItem, "run">, Ordered {
  when(note: Note): boolean;
  /** False if it is for no note here. */
  isOffered?: boolean;
  run(note: Note): unknown;
}

/** The items of a note's menu. They are also in the palette, and can have keys. */
export const noteCommands = createLazyRegistry<"noteCommands", NoteCommand>("noteCommands");

/** Drawn around a card's date and badges, which it gets as its children. The first that applies is used. */
export const cardBylines = createRegistry<Part<NoteProps & { children: ComponentChildren }>>();
/** Above a card's text. */
export const cardNotices = createRegistry<Part<NoteProps>>();
/** At the foot of a card. */
export const cardFooters = createRegistry<Part<ViewProps>>();

export interface PagePart extends Part<NoteProps> {
  /** In the page's bar, or above or below the note's card. */
  place: "bar" | "above" | "below";
}

/** On the page of one of the person's own notes. */
export const pageParts = createLazyRegistry<"pageParts", PagePart>("pageParts");

export interface PageBody {
  /** Gives what stands in place of the note's text, if anything does. */
  draw(note: Note): VNode | undefined;
}

export const pageBodies = createLazyRegistry<"pageBodies", PageBody>("pageBodies");

export interface Panel extends Ordered {
  /** The browser remembers by this whether it is unfolded. */
  id: string;
  title: string;
  /** The person made it, so it starts unfolded. */
  isUsersOwn?: boolean;
  /** Called only while it is unfolded, so that a folded one fetches nothing. */
  draw(note: Note): VNode;
}

/** The sections of the panel beside a note. */
export const panels = createLazyRegistry<"panels", Panel>("panels");

export interface ViewProps {
  note: Note;
  /** It is on its own page, and not in a list. */
  whole?: boolean;
  /** Folded search terms to highlight. */
  terms?: string[];
}

export interface OwnEditorProps extends NoteProps {
  onDone(): void;
  children: ComponentChildren;
}

export interface NoteKind {
  label: string;
  icon: LucideIcon;
  /** What its page says while it has no text. */
  invitation: string;
  /** The text that a new one starts with. */
  starter?: string;
  /** Of its editor. Without this, it is edited as Markdown. */
  language?(note: Note): string;
  /** In place of the text editor. It gets that as its child, for a text that it cannot edit. */
  Editor?: ComponentType<OwnEditorProps>;
  /** In place of its text, in a list and on its page. A visual type needs one. */
  View?: ComponentType<ViewProps>;
  /** Below the editor, with the text as it is being typed. */
  Preview?: ComponentType<NoteProps>;
  /** Below the text, on its page. */
  Tools?: ComponentType<NoteProps>;
  /** What its page lists in place of its children. */
  members?(note: Note): Members;
}

/** The types of note beyond those in `types/note-types.ts`. */
export const noteTypes = createRegistry<{ type: NoteType; describe(): NoteKind }>();

export interface EmbedView {
  /** Gives what an embed or a preview shows in place of the note's text, if anything does. */
  draw(note: Note, heading?: string): HTMLElement | undefined;
}

export const embedViews = createLazyRegistry<"embedViews", EmbedView>("embedViews");

export interface CodeBlock {
  language: string;
  replace(block: HTMLElement, source: string): Promise<void>;
}

/** Fenced blocks that are shown as something other than code. */
export const codeBlocks = createRegistry<CodeBlock>();

/** Beside the composer's Save button. */
export const composerControls = createRegistry<Part<{ draft: NewNote }>>();

/** What a button, a key or the `/` menu can ask of the editor around the text. */
export interface EditorHost {
  /** The note that is being edited, if it exists yet. */
  noteName?: string;
  isProtected?: boolean;
  attach(files: File[]): Attachment[];
  editDetails(): void;
  toggleFullScreen(): void;
}

export interface EditorCommand extends Ordered {
  label: string;
  icon: LucideIcon;
  keys?: string;
  /** Those without a place are in the `/` menu only. `wide` is the toolbar where it has room, and else `more`. */
  place?: "attach" | "bar" | "wide" | "more";
  /** It acts on text that is there, which the `/` menu has none of. */
  needsText?: boolean;
  /** False means that it does not apply, and leaves its key to the browser. */
  run(view: EditorView, host: EditorHost): unknown;
}

/** They join the editor's keys, its toolbar and its `/` menu. */
export const editorCommands = createLazyRegistry<"editorCommands", EditorCommand>("editorCommands");
