import { useEffect, useState } from "preact/hooks";
import { queryClient } from "../../../api/cache.ts";
import { getNote, NOTE_KEY } from "../../../api/notes.ts";
import { type Members, useMembers } from "../../../api/tree.ts";

const PAGE_SIZE = 200;

/** Where a presentation stands. `go` takes any number, so that infinity is the last slide, however many pages away. */
export function useDeck(members: Members, start: number) {
  const { query, notes } = useMembers(members, PAGE_SIZE);
  const [wanted, setWanted] = useState(start);
  const isWhole = query.isSuccess && !query.hasNextPage;
  const index = Math.min(wanted, notes.length - 1);
  const next = notes[index + 1];

  useEffect(() => {
    if (!next && query.hasNextPage && !query.isFetching && !query.isError) query.fetchNextPage();
  }, [next, query.hasNextPage, query.isFetching, notes.length]);

  useEffect(() => {
    if (next) queryClient.prefetchQuery({ queryKey: [NOTE_KEY, next.name], queryFn: () => getNote(next.name) });
  }, [next?.name]);

  const within = (index: number) => Math.max(0, isWhole ? Math.min(index, notes.length - 1) : index);
  return {
    query,
    index,
    isWhole,
    note: notes[index],
    count: notes.length,
    go: (index: number) => setWanted(within(index)),
    step: (by: number) => setWanted((wanted) => within((Number.isFinite(wanted) ? within(wanted) : index) + by)),
  };
}
