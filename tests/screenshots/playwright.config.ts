import { defineConfig } from "@playwright/test";

export default defineConfig({
  testMatch: "*.screenshots.ts",
  workers: 1,
  timeout: 180_000,
  expect: { timeout: 60_000 },
  use: { isLight: true },
  reporter: "list",
});
