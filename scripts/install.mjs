// Installs the dependencies unless node_modules already matches the lock file.
// An argument names a folder with a package of its own, such as tests/bench.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

process.chdir(process.argv[2] ?? ".");

const packagesIn = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, "utf8")).packages : {});

const installed = packagesIn("node_modules/.package-lock.json");
const isCurrent = Object.entries(packagesIn("package-lock.json")).every(
  ([path, wanted]) => !path || wanted.optional || installed[path]?.version === wanted.version,
);

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Satchel needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

if (!isCurrent) {
  console.error("Installing the dependencies. This can take a few minutes.");
  // An outer `npm install --global` or `npm pack --dry-run` passes its settings down to this one.
  const flags = "--include=dev --ignore-scripts --global=false --location=project --prefix=. --dry-run=false";
  // Two packages warn that they want Node 22, though the parts that Satchel uses run on 20.
  const quiet = "--loglevel=error --no-audit --no-fund";
  const { status } = spawnSync(`npm ci ${flags} ${quiet}`, { shell: true, stdio: ["ignore", 2, 2] });
  process.exit(status ?? 1);
}
