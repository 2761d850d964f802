import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const canUseApt = process.getuid?.() === 0 && existsSync("/usr/bin/apt-get");

/** The command, where apt can be used. */
export const byApt = (packages) =>
  canUseApt && `apt-get update -qq; DEBIAN_FRONTEND=noninteractive apt-get install -y -qq ${packages}`;

/** Runs one command after another until `find` gives the program, and says whether it does. */
export function tryInstallers(name, find, commands) {
  for (const command of commands.filter(Boolean)) {
    if (find()) break;
    console.log(`No ${name} found. Running: ${command}`);
    spawnSync(command, { shell: true, stdio: "inherit" });
  }
  return !!find();
}
