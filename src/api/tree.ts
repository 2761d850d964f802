import { keepPreviousData, useInfiniteQuery, useQuery } from "@tanstack/preact-query";
import { ROOT } from "../../worker/contract/ids.ts";
import type { BatchResult, Note, NotePage } from "../../worker/contract/notes.ts";
import type { PathList, Placement, PlacementInput, SortInput } from "../../worker/contract/tree.ts";
import { call } from "./client.ts";
import type { NotePatch } from "./notes.ts";
import { SUMMARY_KEY } from "./summaries.ts";

/** A note's children, or the results of a search. */
export interface Members {
  parent?: string;
  q?: string;
  sortBy?: string;
  descending?: boolean;
  groupBy?: string;
  group?: string;
}

/** The notes come without their text. */
export function useMembers(members: Members, pageSize = 50) {
  const query = useInfiniteQuery({
    queryKey: [SUMMARY_KEY, "members", members, pageSize],
    queryFn: ({ pageParam }) =>
      call<NotePage>("GET", "collection", { params: { ...members, brief: true, pageSize, pageToken: pageParam } }),
    initialPageParam: "",
    getNextPageParam: (page) => page.nextPageToken || undefined,
    placeholderData: keepPreviousData,
  });
  // A note that moved between two fetches can be on two pages.
  const notes = new Map(query.data?.pages.flatMap(({ memos }) => memos.map((note) => [note.name, note])));
  return { query, notes: [...notes.values()] };
}

export type MemberQuery = ReturnType<typeof useMembers>["query"];

/** Something that is worked out from many notes, about one. */
export const useAbout = <Reply>(name: string, what: string) =>
  useQuery({ queryKey: [SUMMARY_KEY, what, name], queryFn: () => call<Reply>("GET", `${name}/${what}`) });

export const usePaths = (name: string) => useAbout<PathList>(name, "paths").data?.paths;

export const addNote = (body: NotePatch, params: { fileUnder?: string; template?: string } = {}) =>
  call<Note>("POST", "memos", { params, body });
export const addPlacement = (name: string, body: PlacementInput) =>
  call<Placement>("POST", `${name}/placements`, { body });
export const patchPlacement = ({ name }: Placement, body: PlacementInput) => call<Placement>("PATCH", name, { body });
export const deletePlacement = ({ name }: Placement) => call("DELETE", name);
export const sortChildren = (parent: string, body: SortInput) =>
  call<BatchResult>("POST", `${parent === ROOT ? `memos/${ROOT}` : parent}/children:sort`, { body });
