import type { LucideIcon } from "lucide-preact";
import type { ComponentType } from "preact";
import type { Note } from "../../../worker/contract/notes.ts";
import type { Members } from "../../api/tree.ts";

type Part = ComponentType<{ note: Note }>;

export interface ViewProps {
  note: Note;
  /** It is on its own page, and not in a list. */
  whole?: boolean;
  /** Folded search terms to highlight. */
  terms?: string[];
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
  /** Gives what Edit does in place of opening the text editor, if the note has such an editor. */
  ownEditor?(note: Note): (() => void) | undefined;
  /** In place of its text, in a list and on its page. A visual type needs one. */
  View?: ComponentType<ViewProps>;
  /** Below the editor, with the text as it is being typed. */
  Preview?: Part;
  /** Below the text, on its page. */
  Tools?: Part;
  /** What its page lists in place of its children. */
  members?(note: Note): Members;
}
