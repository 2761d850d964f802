import { test as base, expect } from "@playwright/test";
import { api } from "../../e2e/support/fixtures.ts";
import { startHost } from "../../e2e/support/host.ts";
import { Firefox } from "./firefox.ts";
import { find } from "./page.ts";

export { api, expect };

export const test = base.extend({
  sharedFirefox: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const firefox = await Firefox.start();
      await use(firefox);
      await firefox.dispose();
    },
    { scope: "worker", timeout: 90_000 },
  ],
  firefox: async ({ sharedFirefox: firefox }, use, testInfo) => {
    await use(firefox);
    if (testInfo.errors.length > 0)
      await (await firefox.browser.pages()).at(-1).screenshot({ path: testInfo.outputPath("last-tab.png") });
    await firefox.closeTabs();
    expect(firefox.errors.splice(0)).toEqual([]);
  },
  // biome-ignore lint/correctness/noEmptyPattern: as above
  host: async ({}, use) => {
    const host = await startHost({ base: "/notes/" });
    await use(host);
    await host.stop();
    expect(host.requests.filter((url) => url.includes("/api/"))).toEqual([]);
  },
  /** The app on its first visit, ready to write in. */
  page: async ({ firefox, host }, use) => use(await openApp(firefox, host.url)),
});

export async function openApp(firefox, url) {
  const page = await firefox.open(url);
  await find(page, "main");
  await api(page, "GET", "auth/me");
  return page;
}
