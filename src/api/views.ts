import { useQuery } from "@tanstack/preact-query";
import type { View } from "../../worker/contract/views.ts";
import { call } from "./client.ts";
import { afterFirstNotes } from "./first-screen.ts";
import { ownName, USER_KEY } from "./session.ts";

const fetchViews = afterFirstNotes(async () => call("GET users/{username}/views", { name: await ownName() }));

export const useViews = () => useQuery({ queryKey: [USER_KEY, "views"], queryFn: fetchViews }).data?.memoViews ?? [];

export async function saveView({ name, title, filter, orderBy = "" }: Omit<View, "name"> & { name?: string }) {
  const body = { title, filter, orderBy };
  return name
    ? call("PATCH users/{username}/views/{id}", { name, body })
    : call("POST users/{username}/views", { name: await ownName(), body });
}

/** Fails as saving it would. */
export const checkView = async (body: Omit<View, "name">) =>
  call("POST users/{username}/views", { name: await ownName(), body, query: { validateOnly: true } });

export const deleteView = ({ name }: View) => call("DELETE users/{username}/views/{id}", { name });
