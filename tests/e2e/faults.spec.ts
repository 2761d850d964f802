import { readFile } from "node:fs/promises";
import { coreWith } from "../api/support/core.ts";
import {
  api,
  bodies,
  card,
  choose,
  composer,
  devtools,
  expect,
  expectText,
  openApp,
  readyOffline,
  request,
  seed,
  storedContents,
  test,
} from "./support/fixtures.ts";
import { builtFile } from "./support/host.ts";
import { plantDatabase, poolHashes, spoilPoolHeader } from "./support/pool.ts";

const screen = (page, name) => expect(page.getByRole("heading", { level: 1, name })).toBeVisible();

async function expectRefusedUntouched(page, host, title) {
  const before = await poolHashes(page);
  await page.goto(host.url);
  await screen(page, title);
  await page.goto(`${host.origin}/blank`);
  expect(await poolHashes(page)).toEqual(before);
  expect(Object.keys(before)).not.toEqual([]);
}

test("a full quota is named, keeps the draft, and still allows reading and deleting", async ({ page, host }) => {
  await seed(page, ["keep me", "delete me"]);
  // The offline copy counts against the quota too, so it has to be complete before that is set.
  await readyOffline(page);
  const session = await devtools(page);
  const { usage } = await page.evaluate(() => navigator.storage.estimate());
  await session.send("Storage.overrideQuotaForOrigin", { origin: host.origin, quotaSize: usage + 300_000 });
  const accepted = [];
  let refusal = null;
  for (let index = 0; index < 400 && !refusal; index++) {
    const content = `filler${index} ${"x".repeat(index < 200 ? 60_000 : 10)}`;
    const reply = await request(page, "POST", "memos", { content, state: "ARCHIVED" });
    if (reply.status === 200) accepted.push(content);
    else refusal = reply;
  }
  expect(refusal).toMatchObject({ status: 429, json: { details: [{ reason: "STORAGE_FULL" }] } });

  const draft = `no room for this ${"y ".repeat(40_000)}`;
  await composer(page).fill(draft);
  await composer(page).press("Control+Enter");
  await expect(page.getByRole("alert")).toContainText("Storage is full");
  await page.reload();
  await expectText(composer(page), draft);
  await choose(card(page, "delete me"), "Delete");
  await expect(bodies(page)).toHaveText(["keep me"]);

  await session.send("Storage.overrideQuotaForOrigin", { origin: host.origin });
  await composer(page).press("Control+Enter");
  await expect.poll(() => storedContents(page)).toEqual([draft, "keep me"]);
  expect((await api(page, "GET", "memos?state=ARCHIVED&pageSize=1000")).memos).toHaveLength(accepted.length);
  expect((await api(page, "POST", "storage:check")).ok).toBe(true);
});

test("far over the quota, the app still opens, lists and erases", async ({ page, host }) => {
  await seed(page, ["keep me", "delete me"]);
  await readyOffline(page);
  await page.goto(`${host.origin}/blank`);
  await (await devtools(page)).send("Storage.overrideQuotaForOrigin", { origin: host.origin, quotaSize: 1000 });
  await page.goto(host.url);
  await choose(card(page, "delete me"), "Delete");
  await expect(bodies(page)).toHaveText(["keep me"]);
  await api(page, "DELETE", "trash");
  expect((await api(page, "GET", "storage")).noteCount).toBe(1);
});

test("a browser without OPFS gets a screen that says so, and no composer", async ({ device, host }) => {
  const page = await device.context.newPage();
  await page.addInitScript(() => delete window.StorageManager?.prototype.getDirectory);
  await page.goto(host.url);
  await screen(page, "Storage is unavailable");
  await expect(composer(page)).toHaveCount(0);
});

test("a window that refuses OPFS to the worker gets the same screen", async ({ device, host }) => {
  const script = builtFile("/assets/worker/main");
  const refuse =
    'StorageManager.prototype.getDirectory = () => Promise.reject(new DOMException("No", "SecurityError"));';
  const body = refuse + (await readFile(`dist${script}`, "utf8"));
  host.overrides.set(script, { type: "text/javascript", body });
  await screen(await device.open(host.url), "Storage is unavailable");
});

const advice = "This part of Satchel is not stored yet. Go online and reload the page.";

test("a request or a job whose code does not load says what to do, and a reload mends it", async ({ device, host }) => {
  const scripts = ["hashers", "run"].map((chunk) => builtFile(`/assets/worker/${chunk}`));
  for (const script of scripts) host.overrides.set(script, { type: "text/html", body: "Not here" });
  const page = await openApp(device, host.url);
  const upload = () => request(page, "POST", "attachments", { filename: "a.txt", content: "YQ==" });
  expect(await upload()).toMatchObject({ status: 503, json: { message: advice } });
  const { name } = await api(page, "POST", "imports?filename=a.md", "words");
  await expect.poll(() => api(page, "GET", name)).toMatchObject({ state: "FAILED", error: advice });

  for (const script of scripts) host.overrides.delete(script);
  await page.reload();
  await expect(page.getByRole("main")).toBeVisible();
  expect(await upload()).toMatchObject({ status: 200 });
});

test("a command whose code does not load says what to do", async ({ page, host }) => {
  host.overrides.set(builtFile("/assets/MindMapDialog"), { type: "text/html", body: "Not here" });
  await seed(page, ["plans"]);
  await choose(card(page, "plans"), "Show as mind map");
  await expect(page.getByRole("alert")).toContainText(advice);
});

for (const chunk of ["serve", "host"]) {
  test(`a worker whose ${chunk} chunk fails gets a screen with the cause`, async ({ device, host }) => {
    const script = builtFile(`/assets/worker/${chunk}`);
    host.overrides.set(script, { type: "text/javascript", body: 'throw new Error("spoilt")' });
    const page = await device.open(host.url);
    await screen(page, "Satchel could not start");
    await expect(page.getByText("spoilt")).toBeAttached();
  });
}

test("plain HTTP off localhost gets a screen that says so", async ({ device, host }) => {
  await screen(await device.open(host.url.replace("localhost", "insecure.test")), "Satchel needs a secure address");
});

test("a database that will not open is called damaged, and left as it is", async ({ page, host }) => {
  const bytes = (await coreWith("precious")).database.bytes();
  await plantDatabase(page, host, bytes.fill(0x55, 0, 200));
  await expectRefusedUntouched(page, host, "The database is damaged");
});

test("a database file whose name is unreadable is not replaced by an empty one", async ({ page, host }) => {
  await seed(page, ["precious"]);
  await page.goto(`${host.origin}/blank`);
  await spoilPoolHeader(page);
  await expectRefusedUntouched(page, host, "The database is damaged");
});

test("a database from a newer release is refused, and left as it is", async ({ page, host }) => {
  const core = await coreWith("from the future");
  core.sql.script("PRAGMA user_version = 999");
  await plantDatabase(page, host, core.database.bytes());
  await expectRefusedUntouched(page, host, "These notes need a newer Satchel");
});

test("a note over 5 MB is refused with its cause", async ({ page }) => {
  const reply = await request(page, "POST", "memos", { content: "x".repeat(5 * 1024 * 1024 + 1) });
  expect(reply).toMatchObject({ status: 400, json: { message: expect.stringContaining("5 MB") } });
});
