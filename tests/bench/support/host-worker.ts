import { build } from "vite";
import { startHost } from "../../e2e/support/host.ts";
import { CACHE } from "./library.ts";

/** Serves `{name}.worker.ts` as `/worker.js`, and a database as `/database`, at an origin of their own. */
export async function hostWorker(name, database) {
  const directory = `${CACHE}/${name}`;
  const rolldownOptions = {
    input: `tests/bench/support/${name}.worker.ts`,
    output: { entryFileNames: "worker.js" },
  };
  await build({
    configFile: false,
    logLevel: "error",
    build: { outDir: directory, target: "es2024", rolldownOptions },
  });
  const host = await startHost({ directory });
  host.overrides.set("/database", { type: "application/octet-stream", body: database });
  return host;
}
