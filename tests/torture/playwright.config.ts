import { defineConfig } from "@playwright/test";

export default defineConfig({
  testMatch: "*.torture.ts",
  workers: 1,
  expect: { timeout: 90_000 },
  use: { isLight: true },
  reporter: "list",
});
