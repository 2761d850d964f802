// `npm test`. On a fresh machine the browsers install while the checks that need none are running.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { getPriority, setPriority } from "node:os";

const start = (command) => spawn(command, { shell: true, stdio: "inherit" });
const passes = async (child) => (await once(child, "exit"))[0] === 0;
const allPass = async (...runs) => (await Promise.all(runs)).every(Boolean);

/** Runs each command if the one before it passed, and says whether all did. */
async function run(...commands) {
  for (const command of commands) if (!(await passes(start(command)))) return false;
  return true;
}

/** The sync simulation waits for nothing, so it can use the moments in which the other tests leave a core idle. */
function simulate() {
  const child = start("npx vitest run --project simulation --reporter dot");
  setPriority(child.pid, Math.min(getPriority() + 5, 19));
  return passes(child);
}

const BROWSERS = ["node scripts/ensure-browser.mjs", "node scripts/ensure-firefox.mjs"];
const CHECKS = ["npm run build", "npm run lint", "npm run types", "node scripts/ensure-s3.mjs"];

const testTheRest = async () =>
  (await allPass(run(...BROWSERS), run(...CHECKS, 'npx vitest run --project "!simulation"'))) &&
  // Listing the benchmarks shows that they still load.
  run("npx playwright test --config tests/bench --list", "npx playwright test");

process.exitCode = (await run("npm run setup")) && (await allPass(simulate(), testTheRest())) ? 0 : 1;
