import { screen } from "@testing-library/preact";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { backupStatus } from "../../src/api/backup.ts";
import { isPromised } from "../../src/api/persistence.ts";
import { instance } from "../../src/api/session.ts";
import { wasRefused } from "../../src/features/safekeeping/promise.ts";
import { nextStep } from "../../src/features/safekeeping/state.ts";
import { putOffUntil } from "../../src/features/safekeeping/watch-safekeeping.ts";
import { DAY } from "../api/support/core.ts";
import { openApp, press } from "./support/app.tsx";

const FIREFOX = { userAgent: "Mozilla/5.0 Gecko/20100101 Firefox/140.0" };
const SAFARI = { vendor: "Apple Computer, Inc." };

/** Gives its storage manager, which refuses the promise until `agrees` is set. */
function useBrowser(traits = {}) {
  const storage = {
    agrees: false,
    persist: vi.fn(async () => storage.agrees),
    persisted: async () => false,
  };
  for (const [name, value] of Object.entries({ ...traits, storage })) {
    Object.defineProperty(navigator, name, { value, configurable: true });
    onTestFinished(() => delete navigator[name]);
  }
  return storage;
}

const openWithNote = () => openApp(async (core) => void (await core.create("Something to lose")));
const findNotice = () => screen.findByRole("region", { name: "Your notes are only in this browser" });

afterEach(() => {
  putOffUntil.value = 0;
  wasRefused.value = false;
  isPromised.value = undefined;
  backupStatus.value = undefined;
});

test("the notice waits for a first note, however that arrives, and the browser is asked first", async () => {
  const storage = useBrowser();
  const core = await openApp();
  await expect.poll(() => backupStatus.value && isPromised.value).toBe(false);
  expect(nextStep.value).toBeUndefined();
  expect(storage.persist).not.toHaveBeenCalled();

  await core.create("Not from the composer");
  expect((await findNotice()).textContent).toContain("runs out of space");
  expect(storage.persist).toHaveBeenCalled();
});

test("a promise, a backup folder or sync each end it, but one export does not", async () => {
  useBrowser();
  await openWithNote();
  await findNotice();
  function stepWith(state, value) {
    const before = state.value;
    state.value = value;
    const step = nextStep.value;
    state.value = before;
    return step;
  }
  expect(stepWith(isPromised, true)).toBeUndefined();
  expect(stepWith(backupStatus, { ...backupStatus.value, folder: { state: "CURRENT" } })).toBeUndefined();
  expect(stepWith(instance, { ...instance.value, capabilities: ["DEVICE_STORAGE", "LINKED"] })).toBeUndefined();
  expect(stepWith(backupStatus, { lastBackupTime: new Date().toISOString() })).toBe("backUp");
});

test("Firefox shows its question only on a press, and a refusal leads to a backup", async () => {
  const storage = useBrowser(FIREFOX);
  await openWithNote();
  await findNotice();
  expect(storage.persist).not.toHaveBeenCalled();
  await press("Ask it to keep them");
  await screen.findByRole("button", { name: "Back up" });
});

test("Firefox's promise is confirmed, and ends the notice", async () => {
  useBrowser(FIREFOX).agrees = true;
  await openWithNote();
  await press("Ask it to keep them");
  await screen.findByText("The browser has promised to keep your notes.");
  expect(nextStep.value).toBeUndefined();
});

test("put off in Safari, it is back before a week is over", async () => {
  useBrowser(SAFARI);
  await openWithNote();
  expect((await findNotice()).textContent).toContain("after a week without a visit");
  await press("Not now");
  expect(nextStep.value).toBeUndefined();
  expect(localStorage.getItem("satchel:safekeeping-put-off")).toBe(String(putOffUntil.value));
  putOffUntil.value -= 6 * DAY * 1000;
  await press("Show me how");
  await screen.findByText(/Add to Dock/);
});
