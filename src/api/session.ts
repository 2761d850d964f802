import { signal } from "@preact/signals";
import { useQuery } from "@tanstack/preact-query";
import { isReadOnly } from "../../worker/contract/attribute-keys.ts";
import type { Capability, InstanceProfile } from "../../worker/contract/instance.ts";
import type { Note } from "../../worker/contract/notes.ts";
import type { User } from "../../worker/contract/users.ts";
import { queryClient } from "./cache.ts";
import { call, isApiError } from "./client.ts";
import { signedOut } from "./host.ts";
import { shelf } from "./shelf.ts";

/** People, their settings and views, and the instance. */
export const USER_KEY = "user";

const RECOVERY_INTERVAL = 2000;

/** Both are unknown at first. */
export const me = signal<User>();
export const instance = signal<InstanceProfile>();

export const isSessionKnown = () => !!me.value && !!instance.value;
export const can = (capability: Capability) => !!instance.value?.capabilities.includes(capability);
export const hasOthers = () => !!instance.value?.hasOthers;
export const isAdmin = () => me.value?.role === "ADMIN";
/** Until the user is known, the notes on screen are those of their own timeline. */
export const isMine = ({ creator }: Note) => !signedOut.value && (!me.value || creator === me.value.name);
/** A device sends only its own account's changes, so an admin moderates on the server's page. */
export const mayEdit = (note: Note) => isMine(note) || (isAdmin() && !can("LINKED"));
/** Whether its text can be changed in place, as by a tick or a stroke. */
export const mayChange = (note: Note) => isMine(note) && note.state !== "DELETED" && !note.locked && !isReadOnly(note);
/** Whatever their role on its server, the person on a linked device owns it. */
export const ownsStorage = () => isAdmin() || can("LINKED");

async function fetchMe(): Promise<User> {
  const { user } = await call("GET auth/me").catch((error) => {
    if (isApiError(error, "unauthenticated")) signedOut.value = true;
    throw error;
  });
  if (shelf.handTo(user.creatorId)) location.reload();
  me.value = user;
  return user;
}

const ME = { queryKey: [USER_KEY, "me"], queryFn: fetchMe };
const INSTANCE = {
  queryKey: [USER_KEY, "instance"],
  queryFn: async () => (instance.value = await call("GET instance/profile")),
};

export const useInstance = () => useQuery(INSTANCE);
export const getInstance = () => queryClient.ensureQueryData(INSTANCE);

/** The current user's resource name, once it is known. */
export const ownName = async () => (await queryClient.ensureQueryData(ME)).name;

/** The first call of every start, so its failure is what tells why the database did not open. */
export const useCurrentUser = () =>
  useQuery({
    ...ME,
    refetchInterval: ({ state }) => state.errorUpdateCount > 0 && !state.data && RECOVERY_INTERVAL,
  });
