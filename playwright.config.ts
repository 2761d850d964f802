import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "tests/e2e",
  projects: [
    // The longest test, which would otherwise end the run alone.
    { name: "torture", testMatch: "torture.spec.ts" },
    { name: "chromium", testIgnore: "torture.spec.ts" },
  ],
  fullyParallel: true,
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  use: { isLight: true },
  forbidOnly: !!process.env.CI,
  reporter: "list",
});
