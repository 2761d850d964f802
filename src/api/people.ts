import { useInfiniteQuery, useQuery } from "@tanstack/preact-query";
import { idOf } from "../../worker/contract/ids.ts";
import type { InstanceSetting } from "../../worker/contract/instance-settings.ts";
import { pause } from "../../worker/contract/pause.ts";
import type { User } from "../../worker/contract/users.ts";
import { queryClient } from "./cache.ts";
import { call } from "./client.ts";
import { syncStatus } from "./host.ts";
import type { CallArguments, GetKey } from "./requests.ts";
import { can, ownName, USER_KEY } from "./session.ts";

const BATCH_SIZE = 100;

let gathering: { usernames: string[]; found: Promise<User[]> } | undefined;

/** The cards of one frame share a request. */
function findUser(username: string): Promise<User | null> {
  if (!gathering || gathering.usernames.length === BATCH_SIZE) {
    const usernames: string[] = [];
    const found = pause().then(async () => {
      if (gathering?.usernames === usernames) gathering = undefined;
      return (await call("POST users:batchGet", { body: { usernames } })).users;
    });
    gathering = { usernames, found };
  }
  gathering.usernames.push(username);
  return gathering.found.then(
    (users) => users.find((user) => user.username.toLowerCase() === username.toLowerCase()) ?? null,
  );
}

const userQuery = (name: string) => ({
  queryKey: [USER_KEY, "person", idOf(name)],
  queryFn: () => findUser(idOf(name)),
});

/** By name or username. The data is `null` if there is no such user. */
export const useUser = (name: string) => useQuery(userQuery(name));
export const getUser = (name: string) => queryClient.fetchQuery(userQuery(name));

export const nameOf = ({ displayName, username }: User) => displayName || username;

/** For what is not in the change log, such as tokens and sessions. `refreshResources` follows a change to one. */
export const useResource = <Key extends GetKey>(key: Key, ...options: CallArguments<Key>) =>
  useQuery(resourceQuery(key, ...options));

export const resourceQuery = <Key extends GetKey>(key: Key, ...options: CallArguments<Key>) => ({
  queryKey: [USER_KEY, "resource", key, ...options],
  queryFn: () => call(key, ...options),
  staleTime: 0,
});

/** A linked device asks its server, so it waits until that answers. */
export const usePausedAccess = (user: User) =>
  useQuery({
    queryKey: [USER_KEY, "resource", "pausedAccess"],
    queryFn: () => call("GET users/{username}/pausedAccess", { name: user.name }),
    enabled: can("LINKED") ? syncStatus.value?.lastError === "" : can("SHARES"),
  }).data?.pausedAccess ?? [];

export const refreshResources = () => queryClient.invalidateQueries({ queryKey: [USER_KEY, "resource"] });

export const changeResource: typeof call = (key, ...options) => call(key, ...options).finally(refreshResources);

type InstanceSettingKey = "GENERAL" | "MEMO_RELATED" | "STORAGE";

export const getInstanceSetting = (key: InstanceSettingKey) =>
  call("GET instance/settings/{key}", { name: `instance/settings/${key}` });

export const useInstanceSetting = (key: InstanceSettingKey) =>
  useQuery({
    queryKey: [USER_KEY, "instance", key],
    queryFn: () => getInstanceSetting(key),
  });

export const refreshInstance = () => queryClient.invalidateQueries({ queryKey: [USER_KEY, "instance"] });

/** A linked device passes this on to its server, and hears of no change. */
export const patchInstanceSetting = (key: InstanceSettingKey, body: Partial<InstanceSetting>) =>
  call("PATCH instance/settings/{key}", { name: `instance/settings/${key}`, body }).then(() =>
    Promise.all([refreshInstance(), refreshResources()]),
  );

export const useInbox = () =>
  useInfiniteQuery({
    queryKey: [USER_KEY, "inbox"],
    queryFn: async ({ pageParam }) =>
      call("GET users/{username}/notifications", { name: await ownName(), query: { pageToken: pageParam } }),
    initialPageParam: "",
    getNextPageParam: (page) => page.nextPageToken || undefined,
    // A note that turns private takes its notifications along, with no word to the inbox.
    refetchOnMount: "always",
  });
