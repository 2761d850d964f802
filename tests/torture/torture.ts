import { seededRandom } from "../api/support/random.ts";
import { expect, test } from "../e2e/support/fixtures.ts";
import { expectNothingLost } from "./audit.ts";
import { FAULT_NAMES, FAULTS, update } from "./faults.ts";
import { createLedger } from "./ledger.ts";
import { startRig } from "./rig.ts";
import { keepWriting } from "./writers.ts";

/** The seed picks the writes and the faults. Where a fault falls among the writes is up to the machine. */
export function torture(faultCount, seed, names = FAULT_NAMES) {
  test(`nothing is lost or doubled in ${faultCount} faults, with the seed ${seed}`, async ({ device, host }) => {
    test.setTimeout(180_000 + faultCount * 20_000);
    const [random, ledger] = [seededRandom(seed), createLedger()];
    const rig = await startRig(device, host);
    const stopWriting = keepWriting(rig, ledger, seed);
    const counts = {};
    let deck = [];
    try {
      for (let index = 0; index < faultCount; index++) {
        const before = ledger.acknowledgedOnDevice();
        const recovered = expect.poll(ledger.acknowledgedOnDevice, {
          message: `Writes go on after ${JSON.stringify(counts)}`,
          timeout: 90_000,
        });
        await recovered.toBeGreaterThan(before + 3);
        await new Promise((resolve) => setTimeout(resolve, random() * 500));
        if (deck.length === 0) deck = names.map((name) => [random(), name]).sort(([a], [b]) => a - b);
        const name = index === faultCount >> 1 ? "update" : deck.pop()[1];
        await (FAULTS[name] ?? update)(rig, ledger, random);
        counts[name] = (counts[name] ?? 0) + 1;
      }
      // In a short run every import so far may have met a fault.
      await expect.poll(() => hasFinishedAnImport(rig), { timeout: 90_000 }).toBe(true);
      await stopWriting();
      await expectNothingLost(rig, ledger);
      console.log({ faults: counts, writes: ledger.summary() });
    } finally {
      await stopWriting();
      await rig.stop();
    }
  });
}

async function hasFinishedAnImport(rig) {
  const reply = await rig.sendFromTab(0, "GET", "imports").catch(() => undefined);
  return !!reply?.json.imports?.some(({ state, skippedCount }) => state === "DONE" && skippedCount === 0);
}
