import { signal } from "@preact/signals";

/** Routes live after `#`, so that a reload works on any static host, at any path. */

export interface Route {
  path: string;
  params: URLSearchParams;
}

function readRoute(): Route {
  const [path = "", ...query] = location.hash.slice(1).split("?");
  return { path: `/${path.replace(/^\/|\/$/g, "")}`, params: new URLSearchParams(query.join("?")) };
}

export const route = signal(readRoute());

// Lists restore their own place, once they know their heights.
history.scrollRestoration = "manual";
// Every entry of the app gets a state, so that one without is the first, with nothing of ours before it.
if (history.state === null) history.replaceState({ isFirst: true }, "");

window.addEventListener("hashchange", () => {
  history.replaceState(history.state ?? {}, "");
  route.value = readRoute();
});

export function href(path: string, params: Record<string, string | undefined> = {}): string {
  const query = String(
    new URLSearchParams(Object.entries(params).filter((entry): entry is [string, string] => !!entry[1])),
  );
  return `#${path}${query && `?${query}`}`;
}

export const searchHref = (query: string) => href("/", { q: query });
export const noteHref = (name: string) => href(`/${name}`);

export function navigate(to: string, { replace = false } = {}): void {
  if (replace) history.replaceState(history.state, "", to);
  else history.pushState({}, "", to);
  route.value = readRoute();
}

export const goBack = () => (history.state?.isFirst ? navigate("#/", { replace: true }) : history.back());
