import { databaseWorker } from "../../e2e/support/fixtures.ts";

/** Milliseconds from a request's arrival in the database's worker to its parsed reply there. */
export function timeInWorker(page, path) {
  return databaseWorker(page).evaluate(async (path) => {
    const { port1, port2 } = new MessageChannel();
    self.dispatchEvent(new MessageEvent("message", { data: { type: "connect" }, ports: [port2] }));
    const value = { url: `${location.origin}/api/v1/${path}`, method: "GET", headers: [], body: null };
    const start = performance.now();
    // As Comlink words a call.
    port1.postMessage({ id: "0", type: "APPLY", path: ["handle"], argumentList: [{ type: "RAW", value }] });
    const { data } = await new Promise((resolve) => (port1.onmessage = resolve));
    const { memos } = JSON.parse(new TextDecoder().decode(data.value.body));
    if (memos.length === 0) throw new Error(`${path} found nothing, so it measures nothing`);
    return performance.now() - start;
  }, path);
}
