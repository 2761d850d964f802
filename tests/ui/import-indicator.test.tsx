import { act, screen, within } from "@testing-library/preact";
import { expect, onTestFinished, test, vi } from "vitest";
import { refreshImports } from "../../src/api/imports.ts";
import { isNarrow } from "../../src/ui/page/drawer.ts";
import { pause } from "../../worker/contract/pause.ts";
import { openApp } from "./support/app.tsx";

const SIGN = { name: /^Importing/ };

test("an import that was under way at the start shows until it ends, and is then polled no more", async () => {
  const setState = (core, state) => core.sql.run("UPDATE jobs SET state = ?, done = 3, total = 8", [state]);
  const core = await openApp(async (core) => {
    await core.post("imports?filename=a.md", "text");
    await core.finishChores();
    setState(core, "RUNNING");
  });
  const line = await screen.findByRole("link", SIGN);
  expect([line.textContent, line.getAttribute("href")]).toEqual(["Importing 3 of 8", "#/settings/backup"]);

  onTestFinished(() => void Object.assign(isNarrow, { value: false }));
  act(() => void Object.assign(isNarrow, { value: true }));
  await within(screen.getByRole("main")).findByRole("link", SIGN);

  setState(core, "DONE");
  await expect.poll(() => screen.queryByRole("link", SIGN)).toBeNull();

  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => void vi.useRealTimers());
  await refreshImports();
  await pause(20);
  expect(vi.getTimerCount()).toBe(0);
});
