import "./visual.css";
import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { fold } from "../../../worker/contract/fold.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { setTask } from "../../api/notes.ts";
import { mayChange } from "../../api/session.ts";
import type { ViewProps } from "../../notes/registries.ts";
import { cardNotes } from "../../notes/state/focus.ts";
import { Markdown, type TaskChange } from "../../notes/text/Markdown.tsx";
import { noteHref } from "../../ui/href.ts";

/** What the visual types share. */

const ON_A_CARD = { lines: 6, characters: 500 };

/** Text of the note that its picture does not show. It must hold all the note's tasks, which are ticked by number. */
export function Description({ note, whole, terms = [], content }: ViewProps & { content: string }) {
  const text = useMemo(() => (whole ? content : glimpseOf(content, terms)), [whole, content, terms.join("\n")]);
  const onTask = whole && mayChange(note) ? (change: TaskChange) => setTask(note.name, change) : undefined;
  if (!text.trim()) return null;
  return (
    <div>
      <Markdown
        content={text}
        terms={terms}
        onTask={onTask}
        filesVersion={note.attachments.length}
        thumbnails={!whole}
      />
    </div>
  );
}

/** The first lines, or those that a search has found. */
function glimpseOf(content: string, terms: string[]): string {
  const lines = content.trim().split("\n");
  const isFound = (line: string) => terms.some((term) => fold(line).includes(term));
  const found = terms.length > 0 ? lines.filter(isFound).map((line) => line.trim()) : [];
  const chosen = found.length > 0 ? found : lines;
  const text = chosen.slice(0, ON_A_CARD.lines).join("\n").slice(0, ON_A_CARD.characters);
  return text.length < chosen.join("\n").length ? `${text.trimEnd()} …` : text;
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
  <article
    {...props}
    ref={(card) => {
      if (card) cardNotes.set(card, note);
    }}
  >
    {children}
  </article>
);
