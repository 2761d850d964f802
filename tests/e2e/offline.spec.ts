import { cp, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { WHOLE_BROWSER } from "./support/device.ts";
import {
  bodies,
  cards,
  composer,
  devtools,
  expect,
  expectText,
  openApp,
  readyOffline,
  request,
  seed,
  test,
  write,
} from "./support/fixtures.ts";
import { builtFile, startHost } from "./support/host.ts";

for (const [situation, cutOff] of [
  ["no network", (device) => device.restart({ offline: true })],
  ["the host gone", (device, host) => host.stop().then(() => device.restart())],
]) {
  test(`starts after a browser restart with ${situation}, on a deep link too`, async ({ page, device, host }) => {
    const [{ name }] = await seed(page, ["written while online"]);
    await readyOffline(page);
    await cutOff(device, host);

    const linked = await device.open(host.url + name);
    await expect(bodies(linked)).toHaveText(["written while online"]);
    await linked.getByRole("link", { name: "Settings" }).click();
    await expect(linked.getByRole("button", { name: "Edit profile" })).toBeVisible();
    await linked.close();

    const home = await device.open(host.url);
    await write(home, "written offline");
    await home.getByRole("searchbox").fill("written");
    await expect(bodies(home)).toHaveText(["written offline", "written while online"]);
  });
}

test("works under a sub-path, offline too", async ({ device }) => {
  const host = await startHost({ base: "/apps/satchel/" });
  const page = await openApp(device, host.url);
  await write(page, "below the root");
  await expect(bodies(page)).toHaveText(["below the root"]);
  await readyOffline(page);
  await host.stop();
  await page.reload();
  await expect(bodies(page)).toHaveText(["below the root"]);
  expect(host.requests.filter((url) => url.includes("/api/") || !url.startsWith("/apps/satchel/"))).toEqual([]);
});

test("works offline from a host that redirects index.html to its folder", async ({ device, host }) => {
  host.overrides.set("/index.html", { movedTo: "/" });
  const page = await openApp(device, host.url);
  await write(page, "redirected");
  await expect(bodies(page)).toHaveText(["redirected"]);
  await readyOffline(page);
  await host.stop();
  await page.reload();
  await expect(bodies(page)).toHaveText(["redirected"]);
});

test("works on a host that does not know the type of WebAssembly", async ({ device, host }) => {
  const wasm = builtFile("/assets/worker/sqlite3", ".wasm");
  const body = await readFile(`dist${wasm}`);
  host.overrides.set(wasm, { type: "application/octet-stream", body });
  const page = await openApp(device, host.url);
  await write(page, "compiled from bytes");
  await expect(bodies(page)).toHaveText(["compiled from bytes"]);
});

test("a first visit needs no reload, and asks no other origin for anything", async ({ device, host }) => {
  // In a shared browser, an earlier test's requests to its own origin can still come in.
  await device.restart();
  const urls = [];
  device.context.on("request", (request) => urls.push(request.url()));
  const page = await device.context.newPage();
  let loads = 0;
  page.on("load", () => loads++);
  await page.goto(host.url);
  await write(page, "at once");
  await expect(bodies(page)).toHaveText(["at once"]);
  await readyOffline(page);
  expect(loads).toBe(1);
  expect(urls.filter((url) => !url.includes(host.origin))).toEqual([]);
});

test("a hard reload works", async ({ page }) => {
  await seed(page, ["before"]);
  const loaded = page.waitForEvent("load");
  await (await devtools(page)).send("Page.reload", { ignoreCache: true });
  await loaded;
  await write(page, "after");
  await expect(bodies(page)).toHaveText(["after", "before"]);
});

test("a stopped service worker finds the database again", async ({ page }) => {
  const session = await devtools(page);
  await session.send("ServiceWorker.enable");
  for (const round of [1, 2, 3]) {
    await session.send("ServiceWorker.stopAllWorkers");
    await write(page, `round ${round}`);
    await expect(cards(page)).toHaveCount(round);
  }
});

test("an unknown API route is answered on the device", async ({ page }) => {
  expect(await request(page, "GET", "nothing")).toMatchObject({ status: 404, json: { code: 5 } });
});

test("with no tab to own the database, the API answers 503", async ({ page, host }) => {
  await page.goto(`${host.origin}/blank`);
  const response = await page.goto(`${host.url}api/v1/memos`);
  expect(response.status()).toBe(503);
});

test("a form on another site cannot write", async ({ page, device, host }) => {
  const other = await startHost();
  const form = `<form method="post" enctype="text/plain" action="${host.url}api/v1/memos"><input name='{"content":"x","y":"' value='"}'><button>Go</button></form>`;
  other.overrides.set("/form", { type: "text/html", body: form });
  const stranger = await device.open(`${other.origin}/form`);
  await stranger.getByRole("button").click();
  await expect(stranger.locator("body")).toContainText("may not change notes");
  await other.stop();
  expect((await request(page, "GET", "memos")).json.memos).toEqual([]);
});

test.describe(() => {
  test.use({ deviceOptions: WHOLE_BROWSER });

  test("the browser finds it installable, with maskable icons", async ({ page, host }) => {
    await readyOffline(page);
    const session = await devtools(page);
    expect((await session.send("Page.getInstallabilityErrors")).installabilityErrors).toEqual([]);
    const { icons } = JSON.parse((await session.send("Page.getAppManifest")).data);
    const maskable = icons.find((icon) => icon.purpose === "maskable" && icon.sizes === "512x512");
    const corner = await page.evaluate(async (url) => {
      const bitmap = await createImageBitmap(await (await fetch(url)).blob());
      const canvas = new OffscreenCanvas(1, 1).getContext("2d");
      canvas.drawImage(bitmap, 0, 0);
      return { width: bitmap.width, alpha: canvas.getImageData(0, 0, 1, 1).data[3] };
    }, host.url + maskable.src);
    expect(corner).toEqual({ width: 512, alpha: 255 });
  });
});

test("an update is offered, reloads every tab, and loses no draft", async ({ page, device, host }) => {
  await seed(page, ["stored"]);
  await readyOffline(page);
  const second = await openApp(device, host.url);
  await readyOffline(second);
  await composer(page).fill("draft in the first tab");
  await composer(second).fill("draft in the second tab");

  const next = await nextRelease();
  host.deploy(next);
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await page.getByRole("button", { name: "Update" }).click();
  for (const tab of [page, second]) await expect(tab.locator("html")).toHaveAttribute("data-release", "next");
  await expectText(composer(page), "draft in the first tab");
  await expectText(composer(second), "draft in the second tab");
  await expect(bodies(second)).toHaveText(["stored"]);
  await rm(next, { recursive: true });
});

/** The build with another page, and the new revision for it that a real build would have. */
async function nextRelease() {
  const directory = await mkdtemp(join(tmpdir(), "satchel-release-"));
  await cp("dist", directory, { recursive: true });
  const edit = async (file, from, to) =>
    writeFile(join(directory, file), (await readFile(join(directory, file), "utf8")).replace(from, to));
  await edit("index.html", "<html", '<html data-release="next"');
  await edit("sw.js", /"revision":"\w+","url":"index.html"/, '"revision":"next","url":"index.html"');
  return directory;
}
