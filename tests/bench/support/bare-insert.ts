import { hostWorker } from "./host-worker.ts";

/** Milliseconds that SQLite alone needs to store the rows and the index of this database, in the same browser. */
export async function timeBareInsert(device, database) {
  const host = await hostWorker("bare-insert", database);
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
