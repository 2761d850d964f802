import { build } from "vite";
import { startHost } from "../../e2e/support/host.ts";
import { CACHE } from "./library.ts";

/** Milliseconds that SQLite alone needs to store the rows and the index of this database, in the same browser. */
export async function timeBareInsert(device, database) {
  const directory = `${CACHE}/bare-insert`;
  const rolldownOptions = {
    input: "tests/bench/support/bare-insert.worker.ts",
    output: { entryFileNames: "worker.js" },
  };
  await build({
    configFile: false,
    logLevel: "error",
    build: { outDir: directory, target: "es2024", rolldownOptions },
  });
  const host = await startHost({ directory });
  host.overrides.set("/database", { type: "application/octet-stream", body: database });
  const page = await device.open(`${host.origin}/blank`);
  const time = await page.evaluate(() => {
    const worker = new Worker("/worker.js", { type: "module" });
    worker.postMessage("/database");
    return new Promise((resolve) => worker.addEventListener("message", ({ data }) => resolve(data)));
  });
  await page.close();
  await host.stop();
  return time;
}
