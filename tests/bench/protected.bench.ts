import { vaultOf } from "../../worker/core/features/vault/vault.ts";
import { KEY_COST } from "../../worker/core/model/content/wrapping.ts";
import { allPages, startCore } from "../api/support/core.ts";
import { openDatabase } from "../api/support/database.ts";
import { api, expect, test } from "../e2e/support/fixtures.ts";
import { WORDS } from "./support/corpus.ts";
import { openLibrary } from "./support/library.ts";
import { median, printTable, target, timeRequest, warmStart, watchFirstTimeline } from "./support/measure.ts";

const COUNT = 10_000;
const [STARTS, UNLOCKS] = [41, 11];
const passphrase = "correct horse battery";

/** Both libraries are filed alike, so that they differ in protection alone. */
async function inOneFolder(bytes, change = async () => {}) {
  const core = startCore({ database: openDatabase(new Uint8Array(bytes)), keyCost: KEY_COST });
  const parent = await core.post("memos?fileUnder=root", { type: "FOLDER", title: "All" });
  for (const { name } of await allPages(core, "memos?pageSize=1000")) {
    await core.post(`${name}/placements`, { parent: parent.name });
  }
  await change(core, parent);
  return Buffer.from(core.database.bytes());
}

async function protect(core, folder) {
  await core.post("vault:setup", { passphrase });
  await core.patch(folder.name, { protected: true });
  await vaultOf(core.app.services).finishWipe();
  await core.post("vault:lock");
}

const timeDerivation = (page) =>
  page.evaluate(
    async ([password, { memory, passes }]) => {
      const start = performance.now();
      const cost = { memorySize: memory, iterations: passes, parallelism: 1 };
      await hashwasm.argon2id({ password, salt: new Uint8Array(16), hashLength: 32, ...cost });
      return performance.now() - start;
    },
    [passphrase, KEY_COST],
  );

test("10,000 protected notes", async ({ device }) => {
  const plain = await openLibrary(device, COUNT, { change: inOneFolder });
  const sealed = await openLibrary(device, COUNT, { change: (bytes) => inOneFolder(bytes, protect) });
  const { page } = sealed;
  expect(await api(page, "GET", "vault")).toMatchObject({ state: "LOCKED", noteCount: COUNT + 1 });
  const times = {};
  const note = (name, time) => (times[name] = [...(times[name] ?? []), time]);

  for (const { page } of [plain, sealed]) await watchFirstTimeline(page);
  for (let round = 0; round < STARTS; round++) {
    note("warm start, plain", await warmStart(plain));
    note("warm start, protected", await warmStart(sealed));
  }

  const bare = await device.open(`${plain.host.origin}/blank`);
  await bare.addScriptTag({ path: "node_modules/hash-wasm/dist/argon2.umd.min.js" });
  for (let round = 0; round < UNLOCKS; round++) {
    note("Argon2id alone", await timeDerivation(bare));
    const start = performance.now();
    note("unlock", await timeRequest(page, "vault:unlock", { method: "POST", body: JSON.stringify({ passphrase }) }));
    await page.waitForFunction(() => document.querySelector("article .prose"));
    note("until the timeline is readable", performance.now() - start);
    // Tags are counted from every note.
    expect((await api(page, "GET", "tags")).tags).not.toEqual([]);
    note("until all are searchable", performance.now() - start);
    await page.waitForTimeout(1500);
    note("search, word in 3% of notes", await timeRequest(page, `search?pageSize=30&q=${WORDS[130 + round]}`));
    note("save", await timeRequest(page, "memos", { method: "POST", body: '{"content": "new", "protected": true}' }));
    await api(page, "POST", "vault:lock");
    await page.waitForTimeout(1000);
  }

  const of = (name) => median(times[name]);
  printTable([["median", "ms"], ...Object.keys(times).map((name) => [name, of(name).toFixed(1)])]);
  target("unlocking, against Argon2id alone", of("unlock") / of("Argon2id alone"), 1.5);
  // "No slower", with room for the noise of a median.
  target("warm start, against plain notes", of("warm start, protected") / of("warm start, plain"), 1.05);
  for (const { host } of [plain, sealed]) await host.stop();
});
