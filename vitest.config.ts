import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    testTimeout: 60_000,
    expect: { poll: { timeout: 10_000 } },
    projects: [
      { extends: true, test: { name: "api", include: ["tests/api/**/*.test.ts"] } },
      { extends: true, test: { name: "ui", include: ["tests/ui/**/*.test.{ts,tsx}"], environment: "happy-dom" } },
    ],
  },
  oxc: { jsx: { runtime: "automatic", importSource: "preact" } },
});
