import { mkdtemp, readdir, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { findFirefox } from "../../../scripts/find-firefox.mjs";
import { deferOfflineCopy, promiseToKeepData } from "../../e2e/support/device.ts";

const PREFERENCES = {
  // No name but localhost resolves, so nothing that Firefox or a test does can leave the machine.
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "network.captive-portal-service.enabled": false,
  "browser.region.network.url": "",
  "dom.push.connection.enabled": false,
  // These are processes that no test would use.
  "dom.ipc.processPrelaunch.enabled": false,
  "browser.newtab.preload": false,
  "intl.accept_languages": "en-US",
  "browser.download.folderList": 2,
  "browser.download.alwaysOpenPanel": false,
};

/** An ordinary Firefox with a profile on disk. Playwright drives only a patched one, so Puppeteer does. */
export class Firefox {
  /** Uncaught errors of every page. */
  errors = [];

  static async start(preferences) {
    const firefox = Object.assign(new Firefox(), { preferences });
    firefox.folder = await mkdtemp(join(tmpdir(), "satchel-firefox-"));
    firefox.downloads = join(firefox.folder, "downloads");
    await firefox.restart();
    return firefox;
  }

  async restart() {
    await this.browser?.close();
    // `npm test` lists this suite without installing its package.
    const { default: puppeteer } = await import("puppeteer-core");
    this.browser = await puppeteer.launch({
      browser: "firefox",
      executablePath: findFirefox(),
      userDataDir: join(this.folder, "profile"),
      defaultViewport: { width: 1280, height: 800 },
      extraPrefsFirefox: { ...PREFERENCES, ...this.preferences, "browser.download.dir": this.downloads },
      // Without this, a release ignores Puppeteer's preference that turns its remote settings off.
      env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
    });
  }

  async open(url) {
    const page = await this.browser.newPage();
    page.on("pageerror", (error) => this.errors.push(error.message));
    await page.evaluateOnNewDocument(deferOfflineCopy);
    await page.evaluateOnNewDocument(promiseToKeepData);
    await page.goto(url);
    return page;
  }

  /** The path of a download. Until it is whole, an empty file holds its name. */
  async downloaded(pattern) {
    let path = "";
    await expect(async () => {
      path = join(
        this.downloads,
        (await readdir(this.downloads)).find((name) => pattern.test(name)),
      );
      expect((await stat(path)).size).toBeGreaterThan(0);
    }, `A download named ${pattern}`).toPass({ intervals: [50], timeout: 40_000 });
    return path;
  }

  /** The first tab stays, blank, because a browser with no tab ends. */
  async closeTabs() {
    for (const page of (await this.browser.pages()).slice(1)) await page.close();
  }

  async dispose() {
    await this.browser?.close();
    await rm(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
