// `npm test`. On a fresh machine the browser installs while the checks that need none are running.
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

const CHECKS = ["npm run build", "npm run lint", "npm run types", "node scripts/ensure-s3.mjs"];
/** These suites have commands of their own. Listing them shows that they still load. */
const LISTINGS = ["bench", "firefox"].map((suite) => `npx playwright test --config tests/${suite} --list`);

const testTheRest = async () =>
  (await allPass(run("node scripts/ensure-browser.mjs"), run(...CHECKS, 'npx vitest run --project "!simulation"'))) &&
  run(...LISTINGS, "npx playwright test");

process.exitCode = (await run("npm run setup")) && (await allPass(simulate(), testTheRest())) ? 0 : 1;
