import { QueryClientProvider } from "@tanstack/preact-query";
import { cleanup, render } from "@testing-library/preact";
import { h } from "preact";
import { onTestFinished, vi } from "vitest";
import { queryClient } from "../../../src/api/cache.ts";
import { receiveChanges } from "../../../src/api/live.ts";
import { startCore } from "../../api/support/core.ts";

/** Draws a component whose requests and events go to a real core. */
export function renderWithCore(component) {
  const core = startCore();
  vi.stubGlobal("fetch", core.fetch);
  const stop = core.app.subscribe(receiveChanges);
  onTestFinished(() => {
    stop();
    cleanup();
    queryClient.clear();
  });
  render(h(QueryClientProvider, { client: queryClient }, component));
  return core;
}
