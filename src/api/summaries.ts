import { useQuery } from "@tanstack/preact-query";
import type { TagList } from "../../worker/contract/tags.ts";
import type { User } from "../../worker/contract/users.ts";
import { queryClient } from "./cache.ts";
import { call } from "./client.ts";

/** Queries under this key sum up many notes, so a change to any note refreshes them. */
export const SUMMARY_KEY = "summary";
/** The user, and their settings and views. */
export const USER_KEY = "user";

const RECOVERY_INTERVAL = 2000;

const TAGS = { queryKey: [SUMMARY_KEY, "tags"], queryFn: async () => (await call<TagList>("GET", "tags")).tags };
const ME = { queryKey: [USER_KEY, "me"], queryFn: async () => (await call<{ user: User }>("GET", "auth/me")).user };

export const useTags = () => useQuery(TAGS);
export const getTags = () => queryClient.fetchQuery(TAGS);

/** Calls a route below the current user. */
export const callOwn: typeof call = async (method, path, options) =>
  call(method, `${(await queryClient.ensureQueryData(ME)).name}/${path}`, options);

/** The first call of every start, so its failure is what tells why the database did not open. */
export const useCurrentUser = () =>
  useQuery({
    ...ME,
    refetchInterval: ({ state }) => state.errorUpdateCount > 0 && !state.data && RECOVERY_INTERVAL,
  });
