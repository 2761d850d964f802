import { cleanup, configure, fireEvent, render, screen, within } from "@testing-library/preact";
import { expect, onTestFinished, vi } from "vitest";
import { queryClient } from "../../../src/api/cache.ts";
import { receiveChanges } from "../../../src/api/live.ts";
import { draftCipher, shelf } from "../../../src/api/shelf.ts";
import { receiveVault } from "../../../src/api/vault.ts";
import { vaultStatus } from "../../../src/api/vault-status.ts";
import { App } from "../../../src/app/App.tsx";
import { openNotes } from "../../../src/features/tree/tree-state.ts";
import { conceal } from "../../../src/features/vault/conceal.ts";
import { flushDrafts } from "../../../src/notes/drafts/drafts.ts";
import { newNote } from "../../../src/notes/drafts/new-note.ts";
import { pageBodies, pageParts } from "../../../src/notes/registries.ts";
import { closeDialog } from "../../../src/ui/dialogs.ts";
import { releaseKeys } from "../../../src/ui/key-catcher.ts";
import { showsTree } from "../../../src/ui/page/drawer.ts";
import { navigate } from "../../../src/ui/router.ts";
import { toasts } from "../../../src/ui/toasts.ts";
import { pause } from "../../../worker/contract/pause.ts";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
import { startCore } from "../../api/support/core.ts";

// CodeMirror needs a layout, so the plain field stays.
vi.mock("../../../src/notes/editor/rich/RichText.tsx", async () => {
  const { PlainText } = await import("../../../src/notes/editor/PlainText.tsx");
  return { RichText: (props) => <PlainText {...props} field={{ current: null }} /> };
});

configure({ asyncUtilTimeout: 10_000 });
// happy-dom has no top layer, Web Locks or IndexedDB. Without the last, drafts go to web storage.
HTMLElement.prototype.showPopover ??= () => {};
// A browser tells of a closing later, when a dialog that was replaced has left the page.
HTMLDialogElement.prototype.close = function () {
  this.removeAttribute("open");
};
// Node 20 lacks this.
Map.groupBy ??= (items, keyOf) =>
  [...items].reduce((groups, item) => groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]), new Map());
const held = new Set();
Object.assign(shelf, {
  openTable: () => () => Promise.reject(new Error("No IndexedDB")),
  async lock(name, wait, work) {
    for (const end = performance.now() + wait; held.has(name) && performance.now() < end; ) await pause(10);
    if (held.has(name)) return work(false);
    held.add(name);
    return work(true).finally(() => held.delete(name));
  },
});

/** Keeps the names of the jobs that the app has last heard of as unfinished. */
async function noteJob(response, jobs) {
  if (!response.headers.get("Content-Type")?.includes("json")) return;
  const { name, state } = await response.clone().json();
  if (name?.startsWith("jobs/") && ["RUNNING", "UNDOING"].includes(state)) jobs.add(name);
  else jobs.delete(name);
}

/** The whole app on a real core, which `prepare` fills first. It may give the address to open. */
export async function openApp(prepare = async () => {}) {
  // Modules load one at a time here, so the note's page may have been preloaded before every feature had added to it.
  await Promise.all([pageParts.load(), pageBodies.load()]);
  const core = startCore({ now: () => Date.now() });
  const vault = vaultOf(core.app.services);
  const path = (await prepare(core)) ?? "";
  const link = { isOpen: true, stall: undefined };
  const followedJobs = new Set();
  vi.stubGlobal("fetch", async (...request) => {
    await link.stall;
    const response = await core.fetch(...request);
    await noteJob(response, followedJobs);
    return response;
  });
  const stop = core.app.subscribe(receiveChanges);
  vault.subscribe(() => setTimeout(() => link.isOpen && receiveVault(vault.status(1))));
  onTestFinished(async () => {
    // The app would go on to ask the next test's core about them.
    await vi.waitUntil(() => followedJobs.size === 0, { timeout: 10_000 });
    link.isOpen = false;
    stop();
    cleanup();
    conceal();
    closeDialog();
    releaseKeys();
    showsTree.value = false;
    openNotes.value = [];
    newNote.extras.value = {};
    newNote.type("");
    await pause(100);
    await flushDrafts();
    // That of the links is made once, when its module loads.
    queryClient.removeQueries({ predicate: ({ queryKey }) => queryKey[1] !== "links" });
    localStorage.clear();
    [vaultStatus.value, draftCipher.value, toasts.value] = [undefined, undefined, []];
  });
  navigate(`#/${path}`);
  render(<App />);
  await expect
    .poll(() => vaultStatus.value && (vaultStatus.value.state !== "UNLOCKED" || draftCipher.value))
    .toBeTruthy();
  return {
    ...core,
    /** The worker answers nothing, until the function that this gives is called. */
    stall() {
      link.stall = new Promise((resolve) => Object.assign(link, { resolve }));
      return link.resolve;
    },
  };
}

export const press = async (name, scope = screen) => fireEvent.click(await scope.findByRole("button", { name }));
export const type = (field, value) => fireEvent.input(field, { target: { value } });
export const inDialog = async (name) => within(await screen.findByRole("dialog", { name }));

export async function submit(title, fields = {}) {
  const dialog = await screen.findByRole("dialog", { name: title });
  for (const [label, value] of Object.entries(fields)) type(within(dialog).getByLabelText(label), value);
  fireEvent.submit(dialog.querySelector("form"));
}

export async function choose(item, scope = screen, menu = "More actions") {
  await press(menu, scope);
  fireEvent.click(await screen.findByRole("menuitem", { name: item }));
}

/** All that the page shows, or holds in its fields and its address. */
export const onScreen = () =>
  [document.title, location.href, document.body.innerHTML]
    .concat([...document.querySelectorAll("textarea, input")].map(({ value }) => value))
    .join("\n");

export const inCache = () =>
  JSON.stringify(
    queryClient
      .getQueryCache()
      .getAll()
      .map(({ state }) => state.data),
  );

export async function inStorage() {
  await flushDrafts();
  return JSON.stringify(
    [localStorage, sessionStorage].map((storage) => Object.keys(storage).map((key) => [key, storage.getItem(key)])),
  );
}
