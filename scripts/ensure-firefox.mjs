// Installs a Firefox for its tests if the machine has none.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { findFirefox, INSTALLED_AT } from "./find-firefox.mjs";

const canUseApt = process.getuid?.() === 0 && existsSync("/usr/bin/apt-get");
const installers = [
  ...(canUseApt ? ["apt-get update -qq; DEBIAN_FRONTEND=noninteractive apt-get install -y -qq firefox-esr"] : []),
  `micromamba create -y -q -p "${INSTALLED_AT}" -c conda-forge firefox`,
];

for (const command of installers) {
  if (findFirefox()) break;
  console.log(`No Firefox found. Running: ${command}`);
  spawnSync(command, { shell: true, stdio: "inherit" });
}

if (!findFirefox()) {
  console.warn("Could not install Firefox, so its tests are skipped. Install it yourself, or set FIREFOX_PATH.");
  if (process.env.CI) process.exit(1);
}
