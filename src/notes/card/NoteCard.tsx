import "./note-card.css";
import { Archive, MapPin, Pencil, PencilOff, Pin, Undo2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isReadOnly, labelValue } from "../../../worker/contract/attribute-keys.ts";
import { asMarkdown, isVisual } from "../../../worker/contract/note-types.ts";
import type { Location, Note } from "../../../worker/contract/notes.ts";
import { firstScreen } from "../../api/first-screen.ts";
import { setTask } from "../../api/notes.ts";
import { isMine } from "../../api/session.ts";
import { plural, t } from "../../locales/i18n.ts";
import { Button, IconButton } from "../../ui/Button.tsx";
import { formatInFull, formatMoment } from "../../ui/dates.ts";
import { href, noteHref } from "../../ui/href.ts";
import { lazy } from "../../ui/lazy.tsx";
import { Menu } from "../../ui/Menu.tsx";
import { drawParts } from "../../ui/registry.tsx";
import { AttachmentStrip } from "../attachments/AttachmentStrip.tsx";
import { HighlightedText } from "../markdown/HighlightedText.tsx";
import { TextOf } from "../markdown/TextOf.tsx";
import { colorOf, labelOf } from "../model/label.ts";
import { cardBylines, cardFooters, cardNotices, noteCommands } from "../registries.ts";
import { editingNotes } from "../state/card-state.ts";
import { cardNotes, passFocusOn } from "../state/focus.ts";
import { selectedNotes, selecting, toggleSelected } from "../state/selection.ts";
import { Markdown, type TaskChange } from "../text/Markdown.tsx";
import { FoldedBody } from "./FoldedBody.tsx";

const Gallery = lazy(async () => (await import("../attachments/Gallery.tsx")).Gallery, firstScreen);
const Properties = lazy(async () => (await import("./Properties.tsx")).Properties);
const NoteIcon = lazy(async () => (await import("../types/NoteIcon.tsx")).NoteIcon);
const VisualBody = lazy(async () => (await import("../types/VisualBody.tsx")).VisualBody);
const NoteEditor = lazy(async () => (await import("../editor/NoteEditor.tsx")).NoteEditor, firstScreen);
const LockedBody = lazy(async () => (await import("../protection/Locked.tsx")).LockedBody);
const ProtectedBadge = lazy(async () => (await import("../protection/Locked.tsx")).ProtectedBadge);

const LIST_PATHS = { NORMAL: "/", ARCHIVED: "/archive", DELETED: "/trash" };

async function loadCommands() {
  const [loaded] = await Promise.all([import("../actions/note-commands.ts"), noteCommands.load()]);
  return loaded;
}

interface NoteCardProps {
  note: Note;
  /** Folded search terms to highlight. */
  terms?: string[];
  /** On its own page a note is never folded. */
  whole?: boolean;
  /** In place of the title. */
  heading?: ComponentChildren;
  /** In place of the text. */
  view?: ComponentChildren;
  /** Below the text. */
  children?: ComponentChildren;
}

export function NoteCard({ note, terms, whole, heading, view, children }: NoteCardProps) {
  const ref = useRef<HTMLElement>(null);
  const { name, title, attachments } = note;
  const content = note.content && asMarkdown(note);
  const editing = editingNotes.has(name) && !note.locked;
  const selectable = selecting.value && !whole && !editing && isMine(note);
  const hasIcon = !!labelValue(note.attributes, "icon");
  // Many files open with their own name as a heading.
  const isTitleInText = title === note.property.title && !view && !hasIcon;
  const facts = <NoteFacts note={note} whole={whole} />;
  const [byline = facts] = drawParts(cardBylines, { note, children: facts });
  const body = {
    content,
    terms,
    filesVersion: attachments.length,
    onTask:
      note.state === "DELETED" || isReadOnly(note) || !isMine(note)
        ? undefined
        : (change: TaskChange) => setTask(name, change),
  };

  useLayoutEffect(() => {
    if (ref.current) cardNotes.set(ref.current, note);
  }, [note]);

  useLayoutEffect(() => {
    const card = ref.current;
    // Someone who is walking the tree by keyboard stays there, as does someone who is typing ahead.
    if (whole && !document.activeElement?.closest("[role=tree], article, .key-catcher"))
      card?.focus({ preventScroll: true });
    return () => {
      if (card) passFocusOn(card);
      if (editingNotes.has(name)) editingNotes.toggle(name, false);
    };
  }, []);

  /** A tag leads to the list that this note is in. */
  function aimTag({ target }: Event): void {
    const link = target instanceof Element && target.closest<HTMLAnchorElement>(".prose a[data-tag]");
    if (link) link.href = href(LIST_PATHS[note.state], { q: `#${link.dataset.tag}` });
  }

  function stopEditing(): void {
    ref.current?.focus({ preventScroll: true });
    editingNotes.toggle(name, false);
  }

  return (
    <article
      ref={ref}
      class="note card"
      tabIndex={-1}
      style={{ "--note-color": colorOf(note) }}
      onErrorCapture={markMissing}
      onClickCapture={aimTag}
      onPointerDownCapture={aimTag}
    >
      <header class="note-header">
        {byline}
        <span class="grow" />
        {selectable && (
          <label class="note-select">
            <input
              type="checkbox"
              aria-label={t("Select {note}", { note: labelOf(note) })}
              checked={selectedNotes.has(name)}
              onClick={(event) => toggleSelected(name, event.shiftKey)}
            />
          </label>
        )}
        {!selectable && !editing && <NoteButtons note={note} />}
      </header>
      {drawParts(cardNotices, { note })}
      {heading}
      {note.locked ? (
        <LockedBody note={note} />
      ) : editing ? (
        <NoteEditor note={note} hideTitle={!!heading} onDone={stopEditing} />
      ) : (
        <TextOf note={note}>
          {title && !heading && !isTitleInText && (
            <h2 class="note-title" dir="auto">
              {hasIcon && <NoteIcon note={note} />}
              <HighlightedText text={title} terms={terms} />
            </h2>
          )}
          {view ??
            (isVisual(note.type) ? (
              <VisualBody note={note} whole={whole} terms={terms} />
            ) : (
              content.trim() && (whole ? <Markdown {...body} /> : <FoldedBody name={name} {...body} />)
            ))}
          {attachments.length > 0 && <Gallery attachments={attachments} content={content} terms={terms} />}
          <AttachmentStrip attachments={[]} noteName={name} />
          {children}
          {(note.frontMatter || note.attributes.length > 0) && <Properties note={note} terms={terms} whole={whole} />}
          {note.location && <Place {...note.location} terms={terms} />}
          {drawParts(cardFooters, { note, whole })}
        </TextOf>
      )}
    </article>
  );
}

function markMissing({ target }: Event): void {
  if (!(target instanceof HTMLImageElement && target.matches(".prose img, .gallery img"))) return;
  target.classList.add("missing");
  target.dataset.label = t("{name} cannot be shown. Its file may not be on this device.", {
    name: target.alt || t("Image"),
  });
  target.addEventListener("load", () => target.classList.remove("missing"), { once: true });
}

function NoteFacts({ note, whole }: NoteCardProps) {
  const created = new Date(note.createTime);
  const time = (
    <time dateTime={note.createTime} title={formatInFull(created)}>
      <span class="on-screen">{formatMoment(created)}</span>
    </time>
  );
  return (
    <>
      {note.state === "DELETED" ? time : <a href={noteHref(note.name)}>{time}</a>}
      {!!note.trashedBelow && (
        <span class="note-badge">
          {plural(note.trashedBelow, "with {count} note below", "with {count} notes below")}
        </span>
      )}
      {note.pinned && (
        <span class="note-badge pinned">
          <Pin /> {t("Pinned")}
        </span>
      )}
      {note.protected && !note.locked && <ProtectedBadge />}
      {isReadOnly(note) && (
        <span class="note-badge">
          <PencilOff /> {t("Read-only")}
        </span>
      )}
      {whole && note.state === "ARCHIVED" && (
        <span class="note-badge">
          <Archive /> {t("Archived")}
        </span>
      )}
    </>
  );
}

function NoteButtons({ note }: NoteCardProps) {
  return (
    <>
      {note.state === "DELETED" ? (
        <Button variant="quiet" icon={Undo2} onClick={async () => (await loadCommands()).restoreFromTrash(note)}>
          {t("Restore")}
        </Button>
      ) : (
        isMine(note) &&
        !note.locked &&
        !isReadOnly(note) && (
          <IconButton icon={Pencil} label={t("Edit")} onClick={() => editingNotes.toggle(note.name, true)} />
        )
      )}
      <Menu label={t("More actions")} items={async () => (await loadCommands()).commandsFor(note)} />
    </>
  );
}

function Place({ placeholder, latitude, longitude, terms }: Location & { terms?: string[] }) {
  const text = <HighlightedText text={placeholder || `${latitude}, ${longitude}`} terms={terms} />;
  const map = `https://www.openstreetmap.org/?mlat=${latitude}&mlon=${longitude}`;
  return (
    <p class="note-place hint">
      <MapPin />
      {latitude || longitude ? (
        <a href={map} target="_blank" rel="noopener noreferrer" title={t("Open in OpenStreetMap")}>
          {text}
        </a>
      ) : (
        <span>{text}</span>
      )}
    </p>
  );
}
