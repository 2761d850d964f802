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
