import type { Attachment } from "../../../worker/contract/attachments.ts";

export interface Caret {
  anchor: number;
  head: number;
  focused: boolean;
}

/** What the plain and the rich text field both take. */
export interface TextProps {
  label: string;
  placeholder?: string;
  value: string;
  /** Makes it source text in this language, in place of Markdown. */
  language?: string;
  onChange(value: string): void;
  /** Ctrl or Cmd with Enter. */
  onSubmit(): void;
  onEscape?(): void;
}

/** What a button, a key or the `/` menu can ask of the editor around the text. */
export interface EditorHost {
  /** The note that is being edited, if it exists yet. */
  noteName?: string;
  isProtected?: boolean;
  attach(files: File[]): Attachment[];
  editDetails(): void;
  toggleFullScreen(): void;
}
