// `npm test`. On a fresh machine the browsers install while the checks that need none are running.
import { spawn } from "node:child_process";
import { once } from "node:events";

/** Runs each command if the one before it passed, and says whether all did. */
async function run(...commands) {
  for (const command of commands) {
    const [status] = await once(spawn(command, { shell: true, stdio: "inherit" }), "exit");
    if (status !== 0) return false;
  }
  return true;
}

const BROWSERS = ["node scripts/ensure-browser.mjs", "node scripts/ensure-firefox.mjs"];
const CHECKS = ["npm run build", "npm run lint", "npm run types", "node scripts/ensure-s3.mjs", "npx vitest run"];

const passes =
  (await run("npm run setup")) &&
  (await Promise.all([run(...BROWSERS), run(...CHECKS)])).every(Boolean) &&
  // Listing the benchmarks shows that they still load.
  (await run("npx playwright test --config tests/bench --list", "npx playwright test"));

process.exitCode = passes ? 0 : 1;
