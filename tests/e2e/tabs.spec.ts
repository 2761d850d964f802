import {
  api,
  bodies,
  card,
  choose,
  expect,
  expectText,
  openApp,
  seed,
  setHidden,
  storedContents,
  test,
  write,
} from "./support/fixtures.ts";

const ownsDatabase = (page) => page.workers().length > 0;

/** Starts writing numbered notes without pause. The result stops it, and gives what was acknowledged. */
async function keepWriting(page, label) {
  await page.evaluate((label) => {
    window.stream = { acknowledged: [], refused: [], stop: false };
    window.stream.done = (async () => {
      for (let index = 0; !window.stream.stop; index++) {
        const content = `${label} ${index}`;
        const response = await fetch("api/v1/memos", { method: "POST", body: JSON.stringify({ content }) });
        window.stream[response.ok ? "acknowledged" : "refused"].push(content);
      }
    })();
  }, label);
  return {
    async advance(by) {
      const target = by + (await page.evaluate(() => window.stream.acknowledged.length));
      await page.waitForFunction((target) => window.stream.acknowledged.length >= target, target);
    },
    stop: () =>
      page.evaluate(async () => {
        window.stream.stop = true;
        await window.stream.done;
        return window.stream;
      }),
  };
}

test("three tabs see each other's changes live", async ({ page, device, host }) => {
  const tabs = [page, await openApp(device, host.url), await openApp(device, host.url)];
  await Promise.all(tabs.map((tab, index) => write(tab, `from ${index} #shared`)));
  for (const tab of tabs) await expect(tab.getByRole("link", { name: "shared 3" })).toBeVisible();
  await choose(card(tabs[1], "from 0"), "Delete");
  await choose(card(tabs[2], "from 1"), "Pin");
  for (const tab of tabs) await expect(bodies(tab)).toHaveText(["from 1 #shared", "from 2 #shared"]);
  expect(tabs.filter(ownsDatabase)).toHaveLength(1);
});

test("when owners close mid-write, the others carry on, and no write is lost or doubled", async ({
  page,
  device,
  host,
}) => {
  const [second, third] = [await openApp(device, host.url), await openApp(device, host.url)];
  const streams = await Promise.all([page, second, third].map((tab, index) => keepWriting(tab, `tab${index}`)));
  await streams[2].advance(15);
  expect(ownsDatabase(page)).toBe(true);
  await page.close();
  await streams[2].advance(15);
  const ofSecond = await streams[1].stop();
  expect(ownsDatabase(second)).toBe(true);
  await second.close();
  await streams[2].advance(15);
  const ofThird = await streams[2].stop();

  const stored = await storedContents(third);
  expect([...ofSecond.refused, ...ofThird.refused]).toEqual([]);
  expect(stored.filter((content) => content.startsWith("tab1")).reverse()).toEqual(ofSecond.acknowledged);
  expect(stored.filter((content) => content.startsWith("tab2")).reverse()).toEqual(ofThird.acknowledged);
  expect(new Set(stored).size).toBe(stored.length);
  await expect(bodies(third).first()).toHaveText(ofThird.acknowledged.at(-1));
});

test("a hidden owner hands the database to a visible tab", async ({ page, device, host }) => {
  await setHidden(page, true);
  const visible = await openApp(device, host.url);
  await expect.poll(() => [ownsDatabase(page), ownsDatabase(visible)]).toEqual([false, true]);
  await write(visible, "handed over");
  await expect(bodies(page)).toHaveText(["handed over"]);
});

test("a frozen owner lets go, and works again when it resumes", async ({ page, device, host }) => {
  const other = await openApp(device, host.url);
  await page.evaluate(() => document.dispatchEvent(new Event("freeze")));
  await expect.poll(() => ownsDatabase(other)).toBe(true);
  await write(other, "meanwhile");
  await expect(card(other, "meanwhile")).toBeVisible();
  await page.evaluate(() => document.dispatchEvent(new Event("resume")));
  await other.close();
  await write(page, "resumed");
  await expect(bodies(page)).toHaveText(["resumed", "meanwhile"]);
});

test("file handles that the browser closed are opened again", async ({ page }) => {
  await page.workers()[0].evaluate(() => {
    const { write } = FileSystemSyncAccessHandle.prototype;
    const seen = new Set();
    FileSystemSyncAccessHandle.prototype.write = function (...args) {
      seen.add(this);
      return write.apply(this, args);
    };
    self.closeHandles = () => [...seen].map((handle) => handle.close()).length;
  });
  await seed(page, ["before"]);
  expect(await page.workers()[0].evaluate(() => self.closeHandles())).toBeGreaterThan(0);
  await write(page, "after");
  await expect(bodies(page)).toHaveText(["after", "before"]);
});

test("an owner that never answers is reported, and the tab recovers once it is gone", async ({
  page,
  device,
  host,
}) => {
  await seed(page, ["safe"]);
  await page.goto(`${host.origin}/blank`);
  await page.evaluate(() => new Promise((held) => navigator.locks.request("satchel:owner", () => new Promise(held))));
  const waiting = await device.open(host.url);
  await expect(waiting.getByRole("heading", { name: "Your notes are busy in another tab" })).toBeVisible({
    timeout: 30_000,
  });
  await page.close();
  await expect(bodies(waiting)).toHaveText(["safe"]);
});

test("a channel that has gone silent is replaced", async ({ page, host }) => {
  // By now the start's own offers have arrived, and cannot take the deaf one's place.
  await seed(page, ["safe"]);
  await expect(bodies(page)).toHaveText(["safe"]);
  const serviceWorker = page
    .context()
    .serviceWorkers()
    .findLast((worker) => worker.url().startsWith(host.url));
  await serviceWorker.evaluate(async () => {
    await new Promise((held) => navigator.locks.request("deaf", () => new Promise(held)));
    self.deaf = new MessageChannel();
    self.deaf.port1.onmessage = () => (self.wasAsked = true);
    const offer = { data: { type: "offer", lifeLock: "deaf" }, ports: [self.deaf.port2] };
    self.dispatchEvent(Object.assign(new ExtendableMessageEvent("message", offer), { waitUntil() {} }));
    // Pings are hurried only until the next offer, so a slow machine cannot fail the live channel.
    const { setInterval } = self;
    self.setInterval = (work, delay) => setInterval.call(self, work, delay / 100);
    self.addEventListener("message", ({ data }) => {
      if (data.type === "offer") self.setInterval = setInterval;
    });
  });
  await expect.poll(() => page.evaluate(async () => (await fetch("api/v1/memos")).status)).toBe(200);
  expect(await serviceWorker.evaluate(() => self.wasAsked)).toBe(true);
});

test("two tabs editing one note keep both edits", async ({ page, device, host }) => {
  const [{ name }] = await seed(page, ["top\nmiddle\nbottom"]);
  const other = await openApp(device, host.url);
  const editors = [page, other].map((tab) => tab.getByRole("textbox", { name: "Edit note" }));
  for (const tab of [page, other]) await tab.getByRole("button", { name: "Edit" }).click();
  await editors[0].press("Control+Home");
  await editors[1].press("Control+End");
  await Promise.all([page.keyboard.insertText("TIP "), other.keyboard.insertText(" END")]);
  for (const editor of editors) await expectText(editor, "TIP top\nmiddle\nbottom END");
  await expect.poll(async () => (await api(page, "GET", name)).content).toBe("TIP top\nmiddle\nbottom END");
});

test("after SIGKILL in a stream of writes, every acknowledged note is there", async ({ page, device, host }) => {
  const acknowledged = [];
  let tab = page;
  for (const round of [1, 2]) {
    await tab.exposeFunction("acknowledge", (content) => acknowledged.push(content));
    await tab.evaluate((round) => {
      for (const lane of ["a", "b", "c"]) {
        (async () => {
          for (let index = 0; index < 5000; index++) {
            const content = `${round}${lane}${index} ${"padding ".repeat(index % 300)}`;
            const response = await fetch("api/v1/memos", { method: "POST", body: JSON.stringify({ content }) });
            if (response.ok) window.acknowledge(content);
          }
        })();
      }
    }, round);
    await expect.poll(() => acknowledged.length, { timeout: 40_000 }).toBeGreaterThan(round * 150);
    await device.kill();
    await device.launch();
    tab = await openApp(device, host.url);
  }
  const stored = new Set(await storedContents(tab));
  expect(acknowledged.filter((content) => !stored.has(content))).toEqual([]);
  expect(await api(tab, "POST", "storage:check")).toEqual({ ok: true, problems: [] });
});

test("a crashed owner is replaced", async ({ page, device, host }) => {
  await seed(page, ["before"]);
  const crashed = page.waitForEvent("crash");
  device.crashPages();
  await crashed;
  const next = await device.context.newPage();
  // A navigation hangs if the browser gives it to a process whose end it has not noticed yet.
  await expect(() => next.goto(host.url, { timeout: 5000 })).toPass();
  await write(next, "after");
  await expect(bodies(next)).toHaveText(["after", "before"]);
});
