import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import { wantedTexts } from "../../../worker/contract/search/condition.ts";
import { parseSearch } from "../../../worker/contract/search/parse.ts";
import { type ListParams, notesByName, useNoteList } from "../../api/note-lists.ts";
import { NoteCard } from "../../notes/card/NoteCard.tsx";
import { editingNotes } from "../../notes/state/card-state.ts";
import { listed, selecting } from "../../notes/state/selection.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { lazy } from "../../ui/lazy.tsx";
import { preferences } from "../../ui/preferences.ts";
import { freshMemory, type ListMemory, VirtualList } from "../../ui/virtual/VirtualList.tsx";

const SelectionBar = lazy(async () => (await import("../selection/SelectionBar.tsx")).SelectionBar);

const MASONRY_COLUMN = 280;
const REMEMBERED_LISTS = 10;
const memories = new Map<string, ListMemory>();

/** Going back to a list finds it scrolled as it was left. */
function memoryOf(listId: string): ListMemory {
  const memory = memories.get(listId) ?? freshMemory();
  memories.delete(listId);
  memories.set(listId, memory);
  for (const old of [...memories.keys()].slice(0, -REMEMBERED_LISTS)) memories.delete(old);
  return memory;
}

type RenderNote = (note: Note, terms: string[]) => ComponentChildren;

interface NoteListProps {
  params: ListParams;
  empty: ComponentChildren;
  /** In place of the usual card, and always in one column. */
  renderNote?: RenderNote;
  /** Leaves out some of the notes that were found. */
  shows?(note: Note): boolean;
}

export function NoteList({ params, empty, renderNote, shows }: NoteListProps) {
  const list = useNoteList(params);
  // While a new search loads, the last one's results stay on screen, with its highlights.
  const shown = list.data?.pages[0]?.params ?? params;
  const listId = JSON.stringify(shown);
  const memory = useMemo(() => memoryOf(listId), [listId]);
  const terms = useMemo(() => wantedTexts(parseSearch(shown.q)), [shown.q]);
  const notes = useMemo(() => notesByName(list.data), [list.data]);
  const keys = useMemo(
    () => (shows ? [...notes.values()].filter(shows).map(({ name }) => name) : [...notes.keys()]),
    [notes, shows],
  );
  listed.names = keys;
  listed.notes = notes;
  listed.state = params.state;

  function loadMore(): void {
    if (list.hasNextPage && !list.isFetching && !list.isError) list.fetchNextPage();
  }

  return (
    <>
      {list.data && (keys.length > 0 || list.hasNextPage) && (
        <VirtualList
          key={listId}
          keys={keys}
          memory={memory}
          minColumnWidth={!renderNote && preferences.value.layout === "masonry" ? MASONRY_COLUMN : undefined}
          keep={editingNotes.names.value}
          renderItem={(name) => <Card note={notes.get(name)} terms={terms} render={renderNote} />}
          onNearEnd={loadMore}
        />
      )}
      {list.isSuccess && !list.isPlaceholderData && keys.length === 0 && !list.hasNextPage && empty}
      {selecting.value && <SelectionBar params={params} />}
      {list.error && <LoadError error={list.error} retry={list.refetch} />}
    </>
  );
}

/** The list redraws on every scroll; a card only when its note changes. */
function Card({ note, terms, render }: { note?: Note; terms: string[]; render?: RenderNote }) {
  return useMemo(() => note && (render?.(note, terms) ?? <NoteCard note={note} terms={terms} />), [note, terms]);
}
