import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { findBrowser, findHeadlessShell } from "../../../scripts/find-browser.mjs";
import { killProcess, ownProcesses } from "./processes.ts";

export const ARGS = [
  // No name but localhost resolves, so nothing that a test does can leave the machine.
  "--host-resolver-rules=MAP insecure.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
  "--no-proxy-server",
  "--use-fake-device-for-media-stream",
  "--use-fake-ui-for-media-stream",
];

const LIGHT_ARGS = [
  "--disable-gpu",
  "--in-process-gpu",
  "--enable-features=NetworkServiceInProcess2",
  "--disable-features=SpareRendererForSitePerProcess,PaintHolding",
  // Most tests end before optimising SQLite has paid off.
  "--js-flags=--wasm-tiering-budget=300000000",
];

/** For a test of what the headless shell lacks, such as history or installing. */
export const WHOLE_BROWSER = { executablePath: findBrowser() };

/** Storing the whole app takes longer than most tests, so the page's request for that waits for `readyOffline`. */
export function deferOfflineCopy() {
  if (!window.ServiceWorker) return;
  const { postMessage } = ServiceWorker.prototype;
  const wanted = new Promise((resolve) => (window.wantOfflineCopy = resolve));
  ServiceWorker.prototype.postMessage = function (...message) {
    const send = () => postMessage.apply(this, message);
    message[0].type === "cache-rest" ? wanted.then(send) : send();
  };
}

/** So that the notice about the only copy covers no card. A test of it sets `window.isPromised`. */
export function promiseToKeepData() {
  if (!window.StorageManager) return;
  const isPromised = async () => window.isPromised ?? true;
  Object.assign(StorageManager.prototype, { persist: isPromised, persisted: isPromised });
}

/** A browser with a profile on disk, which can be restarted or killed and keeps what it stored. */
export class Device {
  context;
  /** Uncaught errors of every page. */
  errors = [];

  options = {};
  #launchedWith;

  /** A light one skips work that no test looks at, and so is not for measuring. */
  static async create({ isLight = false } = {}) {
    const device = Object.assign(new Device(), { isLight });
    device.profile = await mkdtemp(join(tmpdir(), "satchel-profile-"));
    return device;
  }

  /** Starting a browser takes longer than most tests, so one that is running with these options is kept. */
  async use(options) {
    this.options = options;
    this.errors = [];
    if (this.#launchedWith !== JSON.stringify(options)) await this.restart();
  }

  async launch(options = {}) {
    this.#launchedWith = JSON.stringify({ ...this.options, ...options });
    this.context = await chromium.launchPersistentContext(this.profile, {
      executablePath: (this.isLight && findHeadlessShell()) || findBrowser(),
      args: this.isLight ? [...ARGS, ...LIGHT_ARGS] : ARGS,
      locale: "en-US",
      timezoneId: "UTC",
      viewport: { width: 1280, height: 800 },
      ...this.options,
      ...options,
    });
    if (this.isLight) await this.context.addInitScript(deferOfflineCopy);
    await this.context.addInitScript(promiseToKeepData);
    this.context.on("close", () => (this.#launchedWith = undefined));
    this.context.on("weberror", (error) => this.errors.push(error.error().message));
  }

  async open(url) {
    const page = await this.context.newPage();
    await page.goto(url);
    return page;
  }

  /** The first tab stays, blank, because a browser with no tab ends. */
  async closeTabs() {
    if (!this.#launchedWith) return;
    await Promise.all(
      this.context
        .pages()
        .slice(1)
        .map((page) => page.close()),
    );
  }

  async restart(options) {
    await this.context?.close();
    await this.launch(options);
  }

  async kill() {
    const closed = new Promise((resolve) => this.context.once("close", resolve));
    ownProcesses(this.profile).forEach(killProcess);
    await closed;
  }

  /** Ends every tab and worker, and leaves the browser running. */
  crashPages() {
    ownProcesses(this.profile)
      .filter(({ command }) => command.includes("--type=renderer"))
      .forEach(killProcess);
    this.#launchedWith = undefined;
  }

  async dispose() {
    await this.context?.close();
    await rm(this.profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
