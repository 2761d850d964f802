import { useQuery } from "@tanstack/preact-query";
import type { TagList } from "../../worker/contract/tags.ts";
import type { User } from "../../worker/contract/users.ts";
import { call } from "./client.ts";

/** Queries under this key sum up many notes, so a change to any note refreshes them. */
export const SUMMARY_KEY = "summary";
export const USER_KEY = "user";

const RECOVERY_INTERVAL = 2000;

export const useTags = () =>
  useQuery({ queryKey: [SUMMARY_KEY, "tags"], queryFn: async () => (await call<TagList>("GET", "tags")).tags });

/** The first call of every start, so its failure is what tells why the database did not open. */
export const useCurrentUser = () =>
  useQuery({
    queryKey: [USER_KEY, "me"],
    queryFn: async () => (await call<{ user: User }>("GET", "auth/me")).user,
    refetchInterval: ({ state }) => state.errorUpdateCount > 0 && !state.data && RECOVERY_INTERVAL,
  });
