import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { ownProcesses } from "../../e2e/support/processes.ts";

const STOP_AND_GO = `
  const { workerData: { ids, flag, rate } } = require("node:worker_threads");
  const signal = (name) => ids.forEach((id) => { try { process.kill(id, name) } catch {} });
  while (flag[0] === 0) {
    signal("SIGSTOP");
    Atomics.wait(flag, 0, 0, 2 * (rate - 1));
    signal("SIGCONT");
    Atomics.wait(flag, 0, 0, 2);
  }`;

/**
 * Runs `work` while the browser's present processes get 2 ms in each 2 × `rate`. DevTools' own throttling leaves out
 * workers, where the database is.
 */
export async function throttled(device, rate, work) {
  const [ids, flag] = [ownProcesses(device.profile).map(({ id }) => id), new Int32Array(new SharedArrayBuffer(4))];
  const ended = once(new Worker(STOP_AND_GO, { eval: true, workerData: { ids, flag, rate } }), "exit");
  try {
    return await work();
  } finally {
    flag[0] = 1;
    await ended;
  }
}
