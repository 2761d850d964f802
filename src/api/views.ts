import { useQuery } from "@tanstack/preact-query";
import type { View } from "../../worker/contract/views.ts";
import { call } from "./client.ts";
import { afterFirstNotes } from "./first-screen.ts";
import { callOwn, USER_KEY } from "./session.ts";

const fetchViews = afterFirstNotes(() => callOwn<{ memoViews: View[] }>("GET", "views"));

export const useViews = () => useQuery({ queryKey: [USER_KEY, "views"], queryFn: fetchViews }).data?.memoViews ?? [];

export const saveView = ({ name, title, filter }: Omit<View, "name"> & { name?: string }) =>
  name ? call("PATCH", name, { body: { title, filter } }) : callOwn("POST", "views", { body: { title, filter } });

export const deleteView = ({ name }: View) => call("DELETE", name);
