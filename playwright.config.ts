import { defineConfig } from "@playwright/test";

export default defineConfig({
  projects: [
    // Its tests run one after another, so they start first. Firefox is the slower to start a page.
    { name: "firefox", testDir: "tests/firefox", timeout: 150_000, expect: { timeout: 40_000 } },
    // The longest test, which would otherwise end the run alone.
    { name: "torture", testDir: "tests/e2e", testMatch: "torture.spec.ts" },
    { name: "chromium", testDir: "tests/e2e", testIgnore: "torture.spec.ts" },
  ],
  fullyParallel: true,
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  use: { isLight: true },
  forbidOnly: !!process.env.CI,
  reporter: "list",
});
