import { databaseWorker, devtools, expect } from "../e2e/support/fixtures.ts";
import { DAMAGE } from "./damage.ts";
import { FLIPPED_TEXTS } from "./flipped-text.ts";
import { secondReader } from "./second-reader.ts";

const PATIENT = { timeout: 90_000 };

async function stopServiceWorker({ tabs: [tab] }) {
  const session = await devtools(tab);
  await session.send("ServiceWorker.enable");
  await session.send("ServiceWorker.stopAllWorkers");
  await session.detach();
}

export const FAULTS = {
  async "browser killed"(rig) {
    await rig.device.kill();
    await rig.device.launch();
    await rig.openMissingTabs();
  },
  async "owner closed"(rig) {
    await expect.poll(() => rig.tabs.some(databaseWorker), PATIENT).toBe(true);
    await rig.tabs.find(databaseWorker).close();
    await rig.openMissingTabs();
  },
  "service worker stopped": stopServiceWorker,
  async "quota full"({ tabs: [tab], host: { origin } }, ledger) {
    const [session, refused] = [await devtools(tab), ledger.refusedAsFull()];
    await session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1000 });
    await expect.poll(ledger.refusedAsFull, PATIENT).toBeGreaterThan(refused + 2);
    await session.send("Storage.overrideQuotaForOrigin", { origin });
    await session.detach();
  },
  "server killed": (rig) => rig.killServer(),
  "second reader": secondReader,
  ...DAMAGE,
  ...FLIPPED_TEXTS,
};

export const FAULT_NAMES = Object.keys(FAULTS);

/** The others wait for sync and then restart a side, which takes too long for the suite. */
export const QUICK_FAULT_NAMES = FAULT_NAMES.filter((name) => !(name in FLIPPED_TEXTS));

/** As a person does it: the offer is taken, and every tab reloads into the next release. */
export async function update(rig) {
  const { tabs, host, nextRelease } = rig;
  host.deploy(nextRelease);
  await tabs[0].evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  const offer = tabs[0].getByRole("button", { name: "Update" });
  await offer.waitFor(PATIENT);
  const reloads = tabs.map((tab) => tab.waitForEvent("load", PATIENT));
  // The app holds its own requests back for an update. These writers go round its client, so they have to do the same.
  rig.lull = Promise.race(reloads);
  await offer.click();
  // A picture that loads at the wrong moment can still put the swap off for minutes, which loses nothing.
  const hurry = setInterval(
    () =>
      stopServiceWorker(rig).then(
        () => console.log("The update had to be hurried."),
        () => {},
      ),
    20_000,
  );
  await Promise.all(reloads).finally(() => clearInterval(hurry));
}
