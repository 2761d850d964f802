import { useQuery } from "@tanstack/preact-query";
import { queryClient } from "./cache.ts";
import { call } from "./client.ts";
import { afterFirstNotes } from "./first-screen.ts";

/** Queries under this key sum up many notes, so a change to any note refreshes them. */
export const SUMMARY_KEY = "summary";

const TAGS = {
  queryKey: [SUMMARY_KEY, "tags"],
  queryFn: afterFirstNotes(async () => (await call("GET tags")).tags),
};

export const useTags = () => useQuery(TAGS);
export const getTags = () => queryClient.fetchQuery(TAGS);
