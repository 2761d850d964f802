import "./visual.css";
import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { setTask } from "../../api/notes.ts";
import { noteHref } from "../../ui/href.ts";
import { Markdown, type TaskChange } from "../markdown/Markdown.tsx";
import type { ViewProps } from "../note-types/kind.ts";
import { FoldedBody } from "../notes/FoldedBody.tsx";
import { cardNotes } from "../notes/focus.ts";
import { mayChange } from "./change-text.ts";

/** What the visual types share. */

/** Text of the note that its picture does not show. It must hold all the note's tasks, which are ticked by number. */
export function Description({ note, whole, terms, content }: ViewProps & { content: string }) {
  if (!content.trim()) return null;
  const onTask = mayChange(note) ? (change: TaskChange) => setTask(note.name, change) : undefined;
  const body = { content, terms, onTask, filesVersion: note.attachments.length };
  return <div>{whole ? <Markdown {...body} /> : <FoldedBody name={note.name} {...body} />}</div>;
}

interface BlankProps extends ViewProps {
  icon: LucideIcon;
  /** That there is nothing yet. */
  state: string;
  /** What to do next, for someone who may change the note. */
  next: string;
  /** The controls for that, on the note's page. */
  children: ComponentChildren;
}

export function Blank({ note, whole, icon: Icon, state, next, children }: BlankProps) {
  return (
    <div class="visual-blank">
      <Icon />
      <p>{state}</p>
      {mayChange(note) && (whole ? children : <a href={noteHref(note.name)}>{next}</a>)}
    </div>
  );
}

/** Links find their author, and whether they stand in protected text, by the card around them. This stands in for one. */
export const NoteScope = ({
  note,
  children,
  ...props
}: {
  note: Note;
  class?: string;
  children: ComponentChildren;
}) => (
  <article {...props} ref={(card) => void (card && cardNotes.set(card, note))}>
    {children}
  </article>
);
