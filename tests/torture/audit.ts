import { MIGRATIONS } from "../../worker/core/migrations/migrate.ts";
import { allPages } from "../api/support/core.ts";
import { problemsIn } from "../api/support/soundness.ts";
import { api, expect } from "../e2e/support/fixtures.ts";
import { fileOf, IMPORTED_NOTES } from "./ledger.ts";

const USER_VERSION_OFFSET = 60;
/** Storage was full, the tab closed before the job had its copy of the file, or a fault hit the loading of its code. */
const FAIR_COMPLAINT =
  /^(Storage is full|There is too little space|The import was cut off|This part of Satchel is not stored)/;
/** Done; a stale etag; a full quota; no owner, or no server. */
const FAIR_STATUSES = [200, 409, 429, 503];

export async function expectNothingLost({ tabs: [tab], client, backUp }, ledger) {
  const device = {
    get: (path) => api(tab, "GET", path),
    text: (path) => tab.evaluate(async (path) => (await fetch(path)).text(), path),
  };
  const server = { get: client.get, text: async (path) => (await client.fetch(path)).text() };
  await finishImports(device, ledger);
  const round = async () => {
    const { state, pendingCount, refusedCount, missingFileCount, lastError } = await api(tab, "POST", "sync:run");
    return { pendingCount, refusedCount, missingFileCount, lastError, isWorking: state === "SYNCING" };
  };
  const settled = { pendingCount: 0, refusedCount: 0, missingFileCount: 0, lastError: "", isWorking: false };
  await expect.poll(round, { timeout: 300_000 }).toEqual(settled);
  // Finds the damaged files that nobody has opened.
  await api(tab, "POST", "sync:run", { compare: true });
  await expect.poll(round, { timeout: 300_000 }).toEqual(settled);

  expect.soft(ledger.writes.filter(({ status }) => status && !FAIR_STATUSES.includes(status))).toEqual([]);
  for (const kind of ["create", "append", "upload", "import"])
    expect(Object.keys(ledger.summary())).toContain(`${kind}, acknowledged`);

  const held = await holdingsOf(device);
  expect(ledger.writes.flatMap((write) => mistakesOf(write, held))).toEqual([]);
  expect(await holdingsOf(server)).toEqual(held);
  expect(await api(tab, "POST", "storage:check")).toEqual({ ok: true, problems: [] });
  expect(await client.post("storage:check")).toEqual({ ok: true, problems: [] });
  expect(await backUp()).toMatchObject({ status: 0 });

  const download = async () => new Uint8Array(await (await fetch("api/v1/database")).arrayBuffer()).toBase64();
  const database = Buffer.from(await tab.evaluate(download), "base64");
  expect(database.readUInt32BE(USER_VERSION_OFFSET)).toBe(MIGRATIONS.length + 1);
  database.writeUInt32BE(MIGRATIONS.length, USER_VERSION_OFFSET);
  expect(await problemsIn(database)).toEqual([]);
}

/** An import is acknowledged when its job is done. One that failed, and says why, may have brought some of its notes. */
async function finishImports(device, ledger) {
  for (const write of ledger.writes.filter(({ job }) => job)) {
    await expect.poll(async () => (await device.get(write.job)).state, { timeout: 120_000 }).not.toBe("RUNNING");
    const { state, error, skipped, warnings } = await device.get(write.job);
    const complaint = state === "DONE" ? [...skipped, ...warnings][0]?.reason : error;
    if (!complaint) continue;
    expect.soft(complaint).toMatch(FAIR_COMPLAINT);
    write.outcome = `failed with “${complaint}”`;
  }
}

/** How often each word is in a note's text and in a file's name, and the files whose bytes are wrong. */
async function holdingsOf(replica) {
  const held = { texts: {}, files: {}, spoilt: [] };
  const count = (counts, word) => Object.assign(counts, { [word]: (counts[word] ?? 0) + 1 });
  for (const { content } of await allPages(replica, "memos?pageSize=200"))
    for (const word of content.replace(/!\[\].*/, "").match(/\bw\d+x\b/g) ?? []) count(held.texts, word);
  let pageToken = "";
  do {
    const page = await replica.get(`attachments?pageToken=${pageToken}`);
    for (const { name, filename } of page.attachments) {
      const [word] = filename.split(".");
      count(held.files, word);
      if ((await replica.text(`/file/${name}`)) !== fileOf(word)) held.spoilt.push(word);
    }
    pageToken = page.nextPageToken;
  } while (pageToken);
  return held;
}

function mistakesOf(write, held) {
  const { kind, word, outcome } = write;
  const whole = { texts: { upload: 0, import: IMPORTED_NOTES }[kind] ?? 1, files: Number(/upload|import/.test(kind)) };
  const wrong = ["texts", "files"].filter((part) => {
    const [found, most] = [held[part][word] ?? 0, outcome === "refused" ? 0 : whole[part]];
    return found > most || (outcome === "acknowledged" && found < most);
  });
  if (wrong.length === 0 && !held.spoilt.includes(word)) return [];
  return { ...write, texts: held.texts[word], files: held.files[word], isSpoilt: held.spoilt.includes(word) };
}
