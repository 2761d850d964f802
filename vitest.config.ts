import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";

const API_TESTS = ["tests/api/**/*.test.ts"];
/** `npm test` runs these beside all else, at a low priority. */
const SIMULATION = ["tests/api/sync/simulation.test.ts", "tests/api/model/*.test.ts"];
/** These do not go through a host, or are about a device. */
const NOT_FOR_A_SERVER = [
  "tests/api/{markdown,store,device,sync,vault,scripts,fuzz,releases,model}/**",
  "tests/api/apps/{html,fuzz}.test.ts",
];

/** Loading the whole app takes longer than testing it. `openApp` resets it after each test, so these files share one copy. */
const APP_TESTS = readdirSync("tests/ui")
  .map((name) => `tests/ui/${name}`)
  .filter((path) => path.includes(".test.") && readFileSync(path, "utf8").includes("./support/app.tsx"));

const IN_DOM = { environment: "happy-dom", setupFiles: ["tests/ui/support/node-names.ts"] };

export default defineConfig({
  test: {
    testTimeout: 60_000 * Number(process.env.FUZZ ?? 1),
    maxWorkers: 2,
    expect: { poll: { timeout: 10_000 } },
    projects: [
      { extends: true, test: { name: "device", include: API_TESTS, exclude: SIMULATION, isolate: false } },
      { extends: true, test: { name: "simulation", include: SIMULATION, testTimeout: 300_000 } },
      {
        extends: true,
        test: {
          name: "server",
          include: [...API_TESTS, "tests/server/**/*.test.ts"],
          exclude: NOT_FOR_A_SERVER,
          isolate: false,
          env: { TEST_HOST: "server" },
        },
      },
      { extends: true, test: { name: "app", include: APP_TESTS, ...IN_DOM, isolate: false } },
      {
        extends: true,
        test: { name: "ui", include: ["tests/ui/**/*.test.{ts,tsx}"], exclude: APP_TESTS, ...IN_DOM },
      },
    ],
  },
  oxc: { jsx: { runtime: "automatic", importSource: "preact" } },
});
