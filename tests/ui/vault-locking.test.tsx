import { CompletionContext } from "@codemirror/autocomplete";
import { EditorState } from "@codemirror/state";
import { fireEvent, screen, within } from "@testing-library/preact";
import { expect, onTestFinished, test, vi } from "vitest";
import { queryClient } from "../../src/api/cache.ts";
import { NOTE_KEY } from "../../src/api/notes.ts";
import { completeLink } from "../../src/notes/editor/rich/link-completion.ts";
import { showsTree } from "../../src/ui/page/drawer.ts";
import { navigate } from "../../src/ui/router.ts";
import { showToast } from "../../src/ui/toasts.ts";
import { choose, inCache, inStorage, onScreen, openApp, press, type } from "./support/app.tsx";
import { secretNote, unlockElsewhere, unlockInDialog } from "./support/vault.ts";

function sleep(minutes) {
  const woken = Date.now() + minutes * 60_000;
  const clock = vi.spyOn(Date, "now").mockReturnValue(woken);
  onTestFinished(() => clock.mockRestore());
  fireEvent(window, new Event("focus"));
}

test("after a sleep, all protected text goes without a word from the worker", async () => {
  const core = await openApp(async (core) => {
    const name = await secretNote(core, { content: "SECRET text #SECRET" });
    await core.post(`${name}/attributes`, { key: "mood", value: "SECRET mood" });
    await core.post(`memos?fileUnder=${name}`, { title: "SECRET child" });
    await core.upload("SECRET.txt", "bytes", { memo: name });
    return name;
  });
  await screen.findByText("SECRET child");
  await screen.findByRole("link", { name: /SECRET\s*1/ });
  showsTree.value = true;
  await screen.findByRole("treeitem", { name: "SECRET title" });
  await choose("Title, date and place");
  type(within(await screen.findByRole("dialog")).getByLabelText("Title"), "SECRET new title");
  showToast({ message: "mood is now SECRET" });

  const answer = core.stall();
  sleep(11);
  await expect.poll(onScreen).not.toContain("SECRET");
  expect(inCache()).not.toContain("SECRET");
  await expect.poll(() => document.title).toBe("Locked note · Satchel");
  expect(screen.queryByRole("textbox")).toBeNull();
  expect(screen.queryByRole("button", { name: "Edit" })).toBeNull();

  await screen.findByText("Your protected draft comes back when you unlock.");

  answer();
  await press("Unlock");
  await unlockInDialog();
  await screen.findByText("SECRET child");
  await screen.findByText(/“SECRET new title” was typed/);
});

test("a lock takes a field that the UI does not know out of the cache", async () => {
  const core = await openApp(secretNote);
  await screen.findByText("SECRET text");
  queryClient.setQueryData([NOTE_KEY, "memos/diary"], (note) => ({ ...note, subtitle: "SECRET subtitle" }));
  expect(inCache()).toContain("SECRET subtitle");

  const answer = core.stall();
  sleep(11);
  await expect.poll(onScreen).not.toContain("SECRET");
  const cached = inCache();
  answer();
  expect(cached).not.toContain("SECRET");
});

test("a lock takes embeds and titles out of a plain note, and leaves its editor alone", async () => {
  const core = await openApp(async (core) => {
    await secretNote(core);
    return (await core.create("See [[memos/diary]]\n\n![[memos/diary]]")).name;
  });
  await expect.poll(onScreen).toMatch(/SECRET title[\s\S]*SECRET text/);
  await core.post("vault:lock");
  await expect.poll(onScreen).not.toContain("SECRET");
  await screen.findByRole("button", { name: "Unlock" });
  await unlockElsewhere(core);
  await expect.poll(onScreen).toMatch(/SECRET title[\s\S]*SECRET text/);

  await press("Edit");
  const editor = await screen.findByRole("textbox", { name: "Edit note" });
  type(editor, "still typing");
  await core.post("vault:lock");
  await screen.findByRole("button", { name: "Unlock protected notes" });
  await screen.findByText("Saved");
  expect([editor.isConnected, editor.value]).toEqual([true, "still typing"]);
});

test("a search stays out of the address and the title while unlocked, and goes with the lock", async () => {
  const core = await openApp(async (core) => void (await secretNote(core)));
  const box = await screen.findByRole("searchbox");
  type(box, "SECRET");
  await screen.findByRole("button", { name: "Clear search" });
  expect(box.value).toBe("SECRET");
  expect(location.href + document.title).not.toContain("SECRET");
  await core.post("vault:lock");
  await expect.poll(onScreen).not.toContain("SECRET");
  navigate("#/?q=plain");
  expect(location.hash).toBe("#/?q=plain");
  await screen.findByText("Locked notes are left out.");
});

test("the tree remembers a focused subtree without its title", async () => {
  await openApp(async (core) => {
    await core.post(`memos?fileUnder=${await secretNote(core)}`, { title: "child" });
    return "memos/diary";
  });
  await screen.findByText("child");
  await choose("Focus on this subtree", screen, "Organise");
  await screen.findByRole("link", { name: "SECRET title" });
  expect(await inStorage()).not.toContain("SECRET");
  await press("Show the whole tree");
});

test("link completion writes a protected note's id alone", async () => {
  await openApp(async (core) => void (await secretNote(core)));
  const state = EditorState.create({ doc: "[[SEC" });
  const { from, options } = await completeLink(new CompletionContext(state, 5, true), {});
  const dispatch = vi.fn();
  options[0].apply({ state, dispatch }, options[0], from, 5);
  expect([options[0].label, dispatch.mock.calls[0][0].changes.insert]).toEqual(["SECRET title", "memos/diary]]"]);
});
