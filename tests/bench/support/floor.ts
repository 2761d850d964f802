import { fold } from "../../../worker/contract/fold.ts";
import { candidateQuery } from "../../../worker/core/kernel/text/grams.ts";
import { hostWorker } from "./host-worker.ts";

const PAGE = `<!doctype html><body><script>
  (window.worker = new Worker("/worker.js", { type: "module" })).postMessage({});
  worker.addEventListener("message", () => document.body.id = "opened");
</script>`;

const ask = (page, message) =>
  page.evaluate(async (message) => {
    window.worker ??= new Worker("/worker.js", { type: "module" });
    window.worker.postMessage(message);
    const { data } = await new Promise((resolve) => window.worker.addEventListener("message", resolve, { once: true }));
    return data;
  }, message);

/** SQLite-WASM alone in a worker, on the same database: no service worker, no core and no UI. */
export async function hostFloor(device, database) {
  const host = await hostWorker("floor", database);
  const page = await device.open(`${host.origin}/blank`);
  await ask(page, { url: "/database" });
  await page.close();
  host.overrides.set("/floor", { type: "text/html", body: PAGE });
  return {
    host,
    url: `${host.origin}/floor`,
    drawn: "#opened",
    search: (page, word) => ask(page, { match: candidateQuery({ kind: "text", folded: fold(word) }) }),
  };
}
