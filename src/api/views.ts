import { useQuery } from "@tanstack/preact-query";
import type { View } from "../../worker/contract/views.ts";
import { call } from "./client.ts";
import { afterFirstNotes } from "./first-screen.ts";
import { callOwn, USER_KEY } from "./session.ts";

const fetchViews = afterFirstNotes(() => callOwn<{ memoViews: View[] }>("GET", "views"));

export const useViews = () => useQuery({ queryKey: [USER_KEY, "views"], queryFn: fetchViews }).data?.memoViews ?? [];

export function saveView({ name, title, filter, orderBy = "" }: Omit<View, "name"> & { name?: string }) {
  const body = { title, filter, orderBy };
  return name ? call("PATCH", name, { body }) : callOwn("POST", "views", { body });
}

/** Fails as saving it would. */
export const checkView = (body: Omit<View, "name">) =>
  callOwn("POST", "views", { body, params: { validateOnly: "true" } });

export const deleteView = ({ name }: View) => call("DELETE", name);
