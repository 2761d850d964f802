import { useQuery } from "@tanstack/preact-query";
import type { TagList } from "../../worker/contract/tags.ts";
import { queryClient } from "./cache.ts";
import { call } from "./client.ts";
import { LIST_KEY } from "./note-lists.ts";

/** Queries under this key sum up many notes, so a change to any note refreshes them. */
export const SUMMARY_KEY = "summary";

/** The sidebar takes as long to draw as the notes do, so it lets a list that is on its way go first. */
export async function afterLists(): Promise<void> {
  // A list that comes on screen together with the caller has yet to ask.
  await Promise.resolve();
  const lists = queryClient.getQueryCache().findAll({ queryKey: [LIST_KEY], fetchStatus: "fetching" });
  await Promise.allSettled(lists.map(({ promise }) => promise));
}

const TAGS = {
  queryKey: [SUMMARY_KEY, "tags"],
  queryFn: () => afterLists().then(async () => (await call<TagList>("GET", "tags")).tags),
};

export const useTags = () => useQuery(TAGS);
export const getTags = () => queryClient.fetchQuery(TAGS);
