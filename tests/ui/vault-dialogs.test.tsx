import { fireEvent, screen, within } from "@testing-library/preact";
import { expect, test } from "vitest";
import { fileNote } from "../../src/features/tree/tree-actions.ts";
import { startCore } from "../api/support/core.ts";
import { choose, inDialog, onScreen, openApp, press, submit } from "./support/app.tsx";
import { PASSPHRASE, secretNote, setUp, unlockElsewhere, unlockInDialog } from "./support/vault.ts";

const alertText = () => screen.queryByRole("alert")?.textContent;
const stateOf = (core) => async () => (await core.get("vault")).state;

test("protecting a first note leads through set-up, the recovery key and what cannot be recalled", async () => {
  const core = await openApp(async (core) => (await core.post("memos?memoId=a", { content: "a thought" })).name);
  await choose("Protect…");
  for (const [first, second, complaint] of [
    ["short", "short", /at least 8/],
    [PASSPHRASE, "another one", /not the same/],
  ]) {
    await submit("Set up protected notes", { Passphrase: first, "The same again": second });
    await expect.poll(alertText).toMatch(complaint);
  }
  await submit("Set up protected notes", { Passphrase: PASSPHRASE, "The same again": PASSPHRASE });
  const recoveryKey = (await screen.findByRole("dialog", { name: "Your recovery key" })).querySelector(
    "code",
  ).textContent;
  await press("I have kept it");
  await (await inDialog("Protect this note?")).findByText(/Earlier exports/);
  await submit("Protect this note?");
  await within(screen.getByRole("article")).findByText("Protected");
  await expect.poll(() => document.title).toBe("Protected note · Satchel");

  await press("Lock protected notes");
  await press("Unlock");
  await submit("Unlock protected notes", { Passphrase: "not this one" });
  await expect.poll(alertText).toMatch(/passphrase/i);
  await press("Forgot the passphrase?");
  await submit("Use the recovery key", {
    "Recovery key": recoveryKey,
    "New passphrase": "a new passphrase",
    "The same again": "a new passphrase",
  });
  await expect.poll(onScreen).toContain("a thought");
  await expect.poll(onScreen).toContain("Passphrase changed");
  await core.post("vault:lock");
  await core.post("vault:unlock", { passphrase: "a new passphrase" });
});

test("an action that needs the key asks for it, and carries on", async () => {
  const core = await openApp(async (core) => {
    await secretNote(core);
    await core.post("memos?fileUnder=memos/diary", { title: "SECRET child" });
    await core.post("vault:lock");
    return "memos/diary";
  });
  await choose("New note here", screen, "Organise");
  await unlockInDialog();
  await expect.poll(async () => (await core.get("vault")).noteCount).toBe(3);
  expect(await screen.findByRole("textbox", { name: "Title" })).toBeTruthy();
});

test("filing a note under a protected one asks first", async () => {
  const core = await openApp(async (core) => void (await secretNote(core)));
  const { name } = await core.create("plain");
  const declined = fileNote(name, { parent: "memos/diary" });
  await press("Cancel", await inDialog("File it under a protected note?"));
  await declined;
  expect((await core.get(name)).placements).toEqual([]);
  fileNote(name, { parent: "memos/diary" });
  await submit("File it under a protected note?");
  await expect.poll(async () => (await core.get(name)).protected).toBe(true);
});

test("a subtree is unprotected from its note's menu", async () => {
  const core = await openApp(async (core) => {
    await secretNote(core);
    await core.post("memos?fileUnder=memos/diary", { title: "child" });
    return "memos/diary";
  });
  await choose("Unprotect…");
  fireEvent.click(await screen.findByLabelText("Also the notes below it"));
  await submit("Unprotect this note?");
  await screen.findByText("2 notes are no longer protected");
  expect((await core.get("vault")).noteCount).toBe(0);
});

test("the settings change the idle time, the passphrase and the recovery key, and lock", async () => {
  const core = await openApp(async (core) => (await setUp(core)) && "settings/protected");
  fireEvent.change(await screen.findByRole("combobox", { name: "Lock when idle for" }), { target: { value: "60" } });
  await expect
    .poll(async () => Date.parse((await core.get("vault")).lockTime) - Date.now())
    .toBeGreaterThan(50 * 60_000);

  await press("Change passphrase");
  await submit("Change the passphrase", {
    "Current passphrase": PASSPHRASE,
    "New passphrase": "a new passphrase",
    "The same again": "a new passphrase",
  });
  await screen.findByText("Passphrase changed");
  await press("Make a new key");
  await submit("Make a new recovery key", { Passphrase: "a new passphrase" });
  const recoveryKey = (await screen.findByRole("dialog", { name: "Your recovery key" })).querySelector(
    "code",
  ).textContent;
  await press("I have kept it");
  await press("Lock now");
  await expect.poll(stateOf(core)).toBe("LOCKED");
  expect((await core.post("vault:unlock", { recoveryKey })).state).toBe("UNLOCKED");
});

test("a damaged note says so, and is restored from its history", async () => {
  await openApp(async (core) => {
    const name = await secretNote(core, { content: "The first text, which is long enough to be kept" });
    await core.patch(name, { content: "second" });
    await core.post("vault:lock");
    core.sql.run("UPDATE note_envelopes SET envelope = substr(envelope, 1, 50) || 'AAAAAAAA' || substr(envelope, 59)");
    await unlockElsewhere(core);
    return name;
  });
  await press("Open its history");
  await press("Restore this version");
  await within(await screen.findByRole("article")).findByText(/The first text/);
});

test("a note that came with another passphrase asks for that one", async () => {
  const other = startCore();
  await secretNote(other);
  const archive = await (await other.fetch("./export")).blob();
  await openApp(async (core) => {
    await core.post("vault:setup", { passphrase: "this device's own" });
    await core.post("imports?filename=notes.zip", archive);
    await core.finishChores();
    return "memos/diary";
  });
  await press("Unlock");
  await submit("Enter the other passphrase", { Passphrase: "this device's own" });
  await expect.poll(alertText).toMatch(/in use here already/);
  await submit("Enter the other passphrase", { Passphrase: PASSPHRASE });
  await expect.poll(onScreen).toContain("SECRET text");
});

test("while locked, a link by title offers to unlock before it makes a note", async () => {
  const core = await openApp(async (core) => {
    await secretNote(core, { title: "Diary" });
    await core.post("vault:lock");
    return (await core.create("See [[Diary]]")).name;
  });
  fireEvent.click(await screen.findByTitle(/No note has this title/));
  await press("Unlock", await inDialog("It may be a locked note"));
  await unlockInDialog();
  await expect.poll(onScreen).toContain("SECRET text");
  expect((await core.get("memos")).memos).toHaveLength(2);
});

test("a lock that hides the recovery key says how to get another", async () => {
  const core = await openApp(async () => "settings/protected");
  await press("Set up");
  await submit("Set up protected notes", { Passphrase: PASSPHRASE, "The same again": PASSPHRASE });
  await screen.findByRole("dialog", { name: "Your recovery key" });
  await core.post("vault:lock");
  await screen.findByText(/you need a new one/);
  expect(screen.queryByRole("dialog")).toBeNull();
});
