import { useInfiniteQuery, useQuery } from "@tanstack/preact-query";
import { idOf } from "../../worker/contract/ids.ts";
import type { InstanceSetting } from "../../worker/contract/instance-settings.ts";
import type { NotificationPage } from "../../worker/contract/notifications.ts";
import { pause } from "../../worker/contract/pause.ts";
import type { PausedAccessList } from "../../worker/contract/paused-access.ts";
import type { User, UserList } from "../../worker/contract/users.ts";
import { queryClient } from "./cache.ts";
import { call } from "./client.ts";
import { syncStatus } from "./host.ts";
import { callOwn, can, USER_KEY } from "./session.ts";

const BATCH_SIZE = 100;

let gathering: { usernames: string[]; found: Promise<User[]> } | undefined;

/** The cards of one frame share a request. */
function findUser(username: string): Promise<User | null> {
  if (!gathering || gathering.usernames.length === BATCH_SIZE) {
    const usernames: string[] = [];
    const found = pause().then(async () => {
      if (gathering?.usernames === usernames) gathering = undefined;
      return (await call<UserList>("POST", "users:batchGet", { body: { usernames } })).users;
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
export const useResource = <Reply>(path: string, refetchInterval?: number) =>
  useQuery({
    queryKey: [USER_KEY, "resource", path],
    queryFn: () => call<Reply>("GET", path),
    staleTime: 0,
    refetchInterval,
  });

/** A linked device asks its server, so it waits until that answers. */
export const usePausedAccess = (user: User) =>
  useQuery({
    queryKey: [USER_KEY, "resource", "pausedAccess"],
    queryFn: () => call<PausedAccessList>("GET", `${user.name}/pausedAccess`),
    enabled: can("LINKED") ? syncStatus.value?.lastError === "" : can("SHARES"),
  }).data?.pausedAccess ?? [];

export const refreshResources = () => queryClient.invalidateQueries({ queryKey: [USER_KEY, "resource"] });

export const changeResource: typeof call = <Reply>(...request: Parameters<typeof call>) =>
  call<Reply>(...request).finally(refreshResources);

type InstanceSettingKey = "GENERAL" | "MEMO_RELATED" | "STORAGE";

export const getInstanceSetting = (key: InstanceSettingKey) => call<InstanceSetting>("GET", `instance/settings/${key}`);

export const useInstanceSetting = (key: InstanceSettingKey) =>
  useQuery({
    queryKey: [USER_KEY, "instance", key],
    queryFn: () => getInstanceSetting(key),
  });

export const refreshInstance = () => queryClient.invalidateQueries({ queryKey: [USER_KEY, "instance"] });

/** A linked device passes this on to its server, and hears of no change. */
export const patchInstanceSetting = (key: InstanceSettingKey, body: Partial<InstanceSetting>) =>
  call("PATCH", `instance/settings/${key}`, { body }).then(() => Promise.all([refreshInstance(), refreshResources()]));

export const useInbox = () =>
  useInfiniteQuery({
    queryKey: [USER_KEY, "inbox"],
    queryFn: ({ pageParam }) => callOwn<NotificationPage>("GET", "notifications", { params: { pageToken: pageParam } }),
    initialPageParam: "",
    getNextPageParam: (page) => page.nextPageToken || undefined,
    // A note that turns private takes its notifications along, with no word to the inbox.
    refetchOnMount: "always",
  });
