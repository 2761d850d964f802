import { fold } from "../../../worker/contract/search/fold.ts";
import { candidateQuery } from "../../../worker/core/search/grams.ts";
import { hostWorker } from "./host-worker.ts";

/** SQLite-WASM alone in a worker, on the same database: no service worker, no core and no UI. */
export async function openFloor(device, database) {
  const host = await hostWorker("floor", database);
  const page = await device.open(`${host.origin}/blank`);
  const ask = (message) =>
    page.evaluate(async (message) => {
      window.worker ??= new Worker("/worker.js", { type: "module" });
      window.worker.postMessage(message);
      const { data } = await new Promise((resolve) =>
        window.worker.addEventListener("message", resolve, { once: true }),
      );
      return data;
    }, message);
  const leave = () => page.goto(`${host.origin}/blank`).then(() => page.waitForTimeout(500));
  await ask({ url: "/database" });
  await leave();
  const script = `(window.worker = new Worker("/worker.js", { type: "module" })).postMessage({});
    window.opened = new Promise((resolve) => worker.addEventListener("message", () => resolve(performance.now())))`;
  host.overrides.set("/floor", { type: "text/html", body: `<!doctype html><script>${script}</script>` });

  return {
    host,
    leave,
    start: () => page.goto(`${host.origin}/floor`).then(() => page.evaluate(() => window.opened)),
    search: (word) => ask({ match: candidateQuery({ kind: "text", folded: fold(word) }) }),
  };
}
