import { QueryObserver } from "@tanstack/preact-query";
import { queryClient } from "../../api/cache.ts";
import { runningImport } from "../../api/host.ts";
import { importsQuery, isAtWork } from "../../api/imports.ts";

/** Each question holds a large import up. */
const POLL_INTERVAL = 2000;

/**
 * Keeps `runningImport` current, and returns a way to stop. An import outlasts its tab, so this asks at the start and
 * when the tab is shown again. It polls only while one is at work.
 */
export function watchImports(): () => void {
  const stop = new QueryObserver(queryClient, importsQuery(POLL_INTERVAL)).subscribe(({ data }) => {
    runningImport.value = data?.find(isAtWork);
  });
  return () => {
    stop();
    runningImport.value = undefined;
  };
}
