// Installs a Chromium for the browser tests if the machine has none.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { findBrowser } from "./find-browser.mjs";

const canUseApt = process.getuid?.() === 0 && existsSync("/usr/bin/apt-get");
const APT_INSTALL = "DEBIAN_FRONTEND=noninteractive apt-get install -y -qq";
const installers = [
  ...(canUseApt
    ? [`apt-get update -qq; ${APT_INSTALL} chromium chromium-headless-shell || ${APT_INSTALL} chromium`]
    : []),
  "npx playwright install --no-shell chromium",
];

for (const command of installers) {
  if (findBrowser()) break;
  console.log(`No Chromium found. Running: ${command}`);
  spawnSync(command, { shell: true, stdio: "inherit" });
}

if (!findBrowser()) {
  console.error("Could not install Chromium. Install it or Chrome yourself, or set CHROMIUM_PATH.");
  process.exit(1);
}
