import { signal } from "@preact/signals";
import { startVisit } from "../api/visit.ts";
import { href } from "./href.ts";

/** Routes live after `#`, so that a reload works on any static host, at any path. */

export interface Route {
  path: string;
  params: URLSearchParams;
}

/** The browser writes every address to its history on the disk. While that will not do, these swap it for a stand-in. */
export const disguise = { put: (hash: string) => hash, lift: (hash: string) => hash };

export function readRoute(): Route {
  const [path = "", ...query] = disguise.lift(location.hash).slice(1).split("?");
  return { path: `/${path.replace(/^\/|\/$/g, "")}`, params: new URLSearchParams(query.join("?")) };
}

export const route = signal(readRoute());

route.subscribe(startVisit);

// Lists restore their own place, once they know their heights.
history.scrollRestoration = "manual";
// Every entry of the app gets a state, so that one without is the first, with nothing of ours before it.
if (history.state === null) history.replaceState({ isFirst: true }, "");

const newEntry = () => ({ afterNote: /^\/(memos\/[\w-]+)$/.exec(route.peek().path)?.[1] });

window.addEventListener("hashchange", () => {
  history.replaceState(history.state ?? newEntry(), "");
  route.value = readRoute();
});

export function navigate(to: string, { replace = false } = {}): void {
  if (replace) history.replaceState(history.state, "", disguise.put(to));
  else history.pushState(newEntry(), "", disguise.put(to));
  route.value = readRoute();
}

/** For a page's title, which the history keeps too: a disguised search is left out. */
export const searchInAddress = () => (location.hash.includes("q=") ? route.value.params.get("q")?.trim() : undefined);

export const goBack = () => (history.state?.isFirst ? navigate("#/", { replace: true }) : history.back());

/** From the page of a note that is gone. Any note before it but one of its parents may have gone with it. */
export function leaveNote(parents: string[]): void {
  const afterNote: string | undefined = history.state?.afterNote;
  if (!afterNote || parents.includes(afterNote)) goBack();
  else navigate("#/", { replace: true });
}

/** Changes some of the address's parameters, and keeps the rest. */
export function setParams(change: Record<string, string>, options?: { replace: boolean }): void {
  const { path, params } = route.value;
  navigate(href(path, { ...Object.fromEntries(params), ...change }), options);
}
