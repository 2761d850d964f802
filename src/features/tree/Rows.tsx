import { ChevronRight, GitFork, LockKeyhole, Pencil } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isReadOnly } from "../../../worker/contract/attribute-keys.ts";
import { MAX_TITLE_LENGTH } from "../../../worker/contract/limits.ts";
import { patchNote } from "../../api/notes.ts";
import { useMembers } from "../../api/tree.ts";
import { t } from "../../locales/i18n.ts";
import { fieldDraft, mergeTitle } from "../../notes/drafts/field-drafts.ts";
import { labelOf } from "../../notes/model/label.ts";
import { NoteIcon } from "../../notes/types/NoteIcon.tsx";
import { noteHref } from "../../ui/href.ts";
import { isComposing } from "../../ui/keys.ts";
import { useLoadMore } from "../../ui/LoadMore.tsx";
import { Menu } from "../../ui/Menu.tsx";
import { route } from "../../ui/router.ts";
import { useCommit } from "../../ui/use-commit.ts";
import { useSteadyCaret } from "../../ui/use-steady-caret.ts";
import { dragHandlers } from "./drag.ts";
import { nodeCommands } from "./tree-commands.tsx";
import { lastOpened, type Node, openNotes, renaming, rowNodes, setOpen } from "./tree-state.ts";

export const PAGE_SIZE = 60;
/** Deeper notes are reached from their parents' pages, or by focusing on a subtree. */
const MAX_LEVEL = 40;

/** A note's children. More are fetched as the last come into view, so 8,000 open as fast as 30. */
export function Rows({ parent, level }: { parent: string; level: number }) {
  const { query, notes } = useMembers({ parent }, PAGE_SIZE);
  const count = query.hasNextPage ? -1 : notes.length;
  const end = useLoadMore<HTMLDivElement>(query);
  return (
    <>
      {notes.map((note, index) => {
        const placement = note.placements.find((place) => place.parent === parent);
        return (
          placement && (
            <Row key={note.name} note={note} placement={placement} level={level} index={index} count={count} />
          )
        );
      })}
      {query.hasNextPage && <div ref={end} class="tree-more" />}
    </>
  );
}

/** It and the rows below it share a wrapper. `count` is −1 while some of its siblings have not been fetched. */
function Row({ level, index, count, ...node }: Required<Node> & { level: number; index: number; count: number }) {
  const { note, placement } = node;
  const ref = useRef<HTMLDivElement>(null);
  const canOpen = note.hasChildren && level < MAX_LEVEL;
  const isOpen = canOpen && openNotes.value.includes(note.name);
  const isCurrent = route.value.path === `/${note.name}`;
  const isClone = note.placements.length > 1;
  const label = [placement.prefix, labelOf(note)].filter(Boolean).join(" – ");
  const isRenaming = renaming.value === placement.name && !note.locked;
  const rename = !isReadOnly(note) &&
    !note.locked && {
      label: t("Rename"),
      icon: Pencil,
      keys: "F2",
      run: () => {
        renaming.value = placement.name;
      },
    };

  useLayoutEffect(() => {
    if (ref.current) rowNodes.set(ref.current, node);
  });
  useLayoutEffect(() => {
    if (isCurrent && lastOpened.value === placement.name) ref.current?.scrollIntoView({ block: "nearest" });
  }, [isCurrent && lastOpened.value]);

  return (
    <div>
      {/* biome-ignore lint/a11y/useFocusableInteractive: `keepOneTabStop` gives every row its tabindex */}
      <div
        ref={ref}
        class="tree-row"
        style={{ "--level": Math.min(level, 9) }}
        role="treeitem"
        aria-label={isClone ? t("{label}, filed in {count} places", { label, count: note.placements.length }) : label}
        aria-description={note.protected && !note.locked ? t("Protected") : undefined}
        aria-level={level}
        aria-posinset={index + 1}
        aria-setsize={count}
        aria-expanded={canOpen ? isOpen : undefined}
        aria-selected={isCurrent}
        // A menu gives the focus back to its button, where Delete would mean the open note and not this one.
        onFocusIn={({ target, currentTarget }) => (target as Element).ariaHasPopup && currentTarget.focus()}
        {...(!isRenaming && dragHandlers(node))}
      >
        {/* The arrow keys do the same, and the row says whether it is open. */}
        <span class="tree-twist" aria-hidden="true" onClick={() => canOpen && setOpen([note.name], !isOpen)}>
          {canOpen && <ChevronRight />}
        </span>
        {isRenaming ? (
          <Rename {...node} onDone={() => ref.current?.focus()} />
        ) : (
          <a
            href={noteHref(note.name)}
            tabIndex={-1}
            draggable={false}
            title={label}
            onClick={() => {
              lastOpened.value = placement.name;
            }}
          >
            <NoteIcon note={note} />
            <span class="clip" dir="auto">
              {label}
            </span>
            {note.protected && !note.locked && <LockKeyhole class="tree-protected" />}
            {isClone && <GitFork class="tree-clone" />}
          </a>
        )}
        <Menu
          label={t("Actions for {note}", { note: label })}
          tabIndex={-1}
          items={() => nodeCommands(node, [rename])}
        />
      </div>
      {isOpen && <Rows parent={note.name} level={level + 1} />}
    </div>
  );
}

function Rename({ note, onDone }: Node & { onDone(): void }) {
  const ref = useRef<HTMLInputElement>(null);
  const { props: input } = useCommit(
    note.title || note.property.title,
    (title) => patchNote(note.name, { title }),
    fieldDraft(note, { base: note.title }),
    { merge: mergeTitle },
  );
  useSteadyCaret(ref, input.value);
  useLayoutEffect(() => {
    ref.current?.focus();
    ref.current?.select();
  }, []);
  return (
    <input
      ref={ref}
      class="input grow"
      aria-label={t("Title")}
      dir="auto"
      autocomplete="off"
      maxLength={MAX_TITLE_LENGTH}
      {...input}
      onBlur={() => {
        renaming.value = "";
      }}
      onKeyDown={(event) => {
        input.onKeyDown(event);
        if (isComposing(event) || (event.key !== "Enter" && event.key !== "Escape")) return;
        event.preventDefault();
        onDone();
      }}
    />
  );
}
