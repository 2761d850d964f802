import { keepPreviousData, useInfiniteQuery, useQuery } from "@tanstack/preact-query";
import { ROOT } from "../../worker/contract/ids.ts";
import type { Placement, PlacementInput, SortInput } from "../../worker/contract/tree.ts";
import { call } from "./client.ts";
import type { NotePatch } from "./notes.ts";
import type { CallArguments, GetKey } from "./requests.ts";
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
      call("GET collection", { query: { ...members, brief: true, pageSize, pageToken: pageParam } }),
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
export const useAbout = <Key extends GetKey>(key: Key, ...options: CallArguments<Key>) =>
  useQuery({ queryKey: [SUMMARY_KEY, key, ...options], queryFn: () => call(key, ...options) });

export const usePaths = (name: string) => useAbout("GET memos/{id}/paths", { name }).data?.paths;

export const addNote = (body: NotePatch, query: { fileUnder?: string; template?: string } = {}) =>
  call("POST memos", { query, body });
export const addPlacement = (name: string, body: PlacementInput) => call("POST memos/{id}/placements", { name, body });
export const patchPlacement = ({ name }: Placement, body: PlacementInput) =>
  call("PATCH memos/{id}/placements/{placement}", { name, body });
export const deletePlacement = ({ name }: Placement) => call("DELETE memos/{id}/placements/{placement}", { name });
export const sortChildren = (parent: string, body: SortInput) =>
  call("POST memos/{id}/children:sort", { name: parent === ROOT ? `memos/${ROOT}` : parent, body });
