import { randomId } from "../../../worker/contract/ids.ts";
import { disguise, navigate, readRoute, route } from "../../ui/router.ts";

/**
 * A search, a tag or a heading may be words of a protected note. While those are unlocked, the address gets a
 * stand-in for its parameters, and the words stay in memory.
 */

const TELLING = /[?&](q|filter|heading)=/;
const STAND_IN = /\?private=([\w-]+)$/;

const queries = new Map<string, string>();

export function disguiseAddresses(isNeeded: () => boolean, signal: AbortSignal): void {
  const plain = { ...disguise };
  signal.addEventListener("abort", () => Object.assign(disguise, plain));
  disguise.lift = (hash) => hash.replace(STAND_IN, (_, id: string) => queries.get(id) ?? "");
  disguise.put = (hash) => {
    if (!isNeeded() || !TELLING.test(hash)) return hash;
    const id = randomId();
    const at = hash.indexOf("?");
    queries.set(id, hash.slice(at));
    return `${hash.slice(0, at)}?private=${id}`;
  };

  function follow(event: MouseEvent): void {
    const to = event.target instanceof Element && event.target.closest("a[href^='#/']")?.getAttribute("href");
    if (!to || event.defaultPrevented || !isNeeded() || !TELLING.test(to)) return;
    event.preventDefault();
    navigate(to);
  }
  // On the window, it comes after the page's own listeners.
  window.addEventListener("click", follow, { signal });
}

export function forgetAddresses({ keepsCurrent }: { keepsCurrent: boolean }): void {
  const current = STAND_IN.exec(location.hash)?.[1];
  for (const id of queries.keys()) if (id !== current || !keepsCurrent) queries.delete(id);
  if (current && !keepsCurrent) route.value = readRoute();
}
