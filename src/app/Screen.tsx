import { useLayoutEffect } from "preact/hooks";
import { isSessionKnown } from "../api/session.ts";
import { lazy } from "../ui/lazy.tsx";
import type { ScreenEntry } from "../ui/registries.ts";
import { screens } from "../ui/registries.ts";
import { route } from "../ui/router.ts";

const NotFound = lazy(async () => (await import("./NotFound.tsx")).NotFound);

/** The page that the address names. */
export function Screen() {
  const { path } = route.value;
  return <ScreenAt key={path} path={path} />;
}

function ScreenAt({ path }: { path: string }) {
  // On the way out, so that a list on the next screen can scroll back to its place afterwards.
  useLayoutEffect(() => () => window.scrollTo(0, 0), []);

  const found = findScreen(path);
  if (found) return <found.screen.Screen match={found.match} />;
  // Some screens wait for the session.
  return isSessionKnown() ? <NotFound /> : null;
}

export function findScreen(path: string): { screen: ScreenEntry; match: string } | undefined {
  for (const screen of screens.entries()) {
    const match = matchPath(screen.path, path);
    if (match !== undefined && (!screen.when || screen.when())) return { screen, match };
  }
  return undefined;
}

function matchPath(pattern: string | RegExp, path: string): string | undefined {
  if (typeof pattern === "string") return pattern === path ? "" : undefined;
  const groups = pattern.exec(path);
  return groups ? (groups[1] ?? "") : undefined;
}
