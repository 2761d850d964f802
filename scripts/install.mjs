// Installs the dependencies unless node_modules already matches the lock file.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const packagesIn = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, "utf8")).packages : {});

const installed = packagesIn("node_modules/.package-lock.json");
const isCurrent = Object.entries(packagesIn("package-lock.json")).every(
  ([path, wanted]) => !path || wanted.optional || installed[path]?.version === wanted.version,
);

if (!isCurrent) {
  // An outer `npm install --global` or `npm pack --dry-run` passes its settings down to this one.
  const flags = "--include=dev --ignore-scripts --global=false --location=project --prefix=. --dry-run=false";
  const { status } = spawnSync(`npm ci ${flags}`, { shell: true, stdio: ["ignore", 2, 2] });
  process.exit(status ?? 1);
}
