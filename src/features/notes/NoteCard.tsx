import "./note-card.css";
import { Archive, Pencil, Pin, Undo2 } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import { Button, IconButton } from "../../ui/Button.tsx";
import { formatInFull, formatMoment } from "../../ui/dates.ts";
import { t } from "../../ui/i18n.ts";
import { Menu } from "../../ui/Menu.tsx";
import { noteHref } from "../../ui/router.ts";
import { NoteEditor } from "../editor/NoteEditor.tsx";
import { Markdown } from "../markdown/Markdown.tsx";
import { noteActions, restoreFromTrash } from "./actions.ts";
import { editingNotes } from "./card-state.ts";
import { FoldedBody } from "./FoldedBody.tsx";

interface NoteCardProps {
  note: Note;
  /** Folded search terms to highlight. */
  terms?: string[];
  /** On its own page a note is never folded. */
  whole?: boolean;
}

export function NoteCard({ note, terms, whole }: NoteCardProps) {
  const ref = useRef<HTMLElement>(null);
  const editing = editingNotes.has(note.name);
  const trashed = note.state === "DELETED";
  const created = new Date(note.createTime);
  const time = (
    <time dateTime={note.createTime} title={formatInFull(created)}>
      {formatMoment(created)}
    </time>
  );

  useEffect(() => () => void (editingNotes.has(note.name) && editingNotes.toggle(note.name, false)), []);

  function stopEditing(): void {
    ref.current?.focus({ preventScroll: true });
    editingNotes.toggle(note.name, false);
  }

  return (
    <article ref={ref} class="note card" tabIndex={-1}>
      <header class="note-header">
        {trashed ? time : <a href={noteHref(note.name)}>{time}</a>}
        {note.pinned && (
          <span class="note-badge pinned">
            <Pin /> {t("Pinned")}
          </span>
        )}
        {whole && note.state === "ARCHIVED" && (
          <span class="note-badge">
            <Archive /> {t("Archived")}
          </span>
        )}
        <span class="grow" />
        {trashed && (
          <Button variant="quiet" icon={Undo2} onClick={() => restoreFromTrash(note)}>
            {t("Restore")}
          </Button>
        )}
        {!trashed && !editing && (
          <IconButton icon={Pencil} label={t("Edit")} onClick={() => editingNotes.toggle(note.name, true)} />
        )}
        {!editing && <Menu label={t("More actions")} items={() => noteActions(note)} />}
      </header>
      {editing && <NoteEditor note={note} onDone={stopEditing} />}
      {!editing && (whole ? <Markdown content={note.content} /> : <FoldedBody note={note} terms={terms} />)}
    </article>
  );
}
