import { defineConfig } from "@playwright/test";

export default defineConfig({
  // One browser serves all the tests, since starting it takes longer than most of them.
  workers: 1,
  timeout: 150_000,
  expect: { timeout: 40_000 },
  reporter: "list",
});
