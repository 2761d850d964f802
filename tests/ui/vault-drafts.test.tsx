import { screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { createDraftCipher } from "../../src/notes/protection/draft-cipher.ts";
import { inStorage, onScreen, openApp, press, type } from "./support/app.tsx";
import { secretNote, setUp, unlockElsewhere, unlockInDialog } from "./support/vault.ts";

const field = (name) => screen.findByRole("textbox", { name });
const stored =
  (core, name, part = "content") =>
  async () =>
    (await core.get(name))[part];

async function expectEncryptedOnly() {
  await expect.poll(inStorage).toContain("sealed");
  expect(await inStorage()).not.toContain("SECRET");
}

async function startEditing(text) {
  await press("Edit");
  type(await field("Edit note"), text);
}

test("the composer's lock encrypts its draft, which goes with a lock and comes back", async () => {
  const core = await openApp(async (core) => void (await setUp(core)));
  type(await field("New note"), "SECRET start");
  expect(await inStorage()).toContain("SECRET start");
  await press("Protect this note");
  await expectEncryptedOnly();
  type(await field("New note"), "SECRET start and end");
  await core.post("vault:lock");
  await expect.poll(onScreen).not.toContain("SECRET");
  await expectEncryptedOnly();

  await unlockElsewhere(core);
  await expect.poll(onScreen).toContain("SECRET start and end");
  await press("Save");
  await expect
    .poll(async () => (await core.get("memos")).memos)
    .toMatchObject([{ content: "SECRET start and end", protected: true }]);
  await expect.poll(inStorage).not.toContain("sealed");
  expect(screen.getByRole("button", { name: "Protect this note" }).getAttribute("aria-pressed")).toBe("true");
});

test("a lock under the cursor asks for the passphrase, and the composer stays protected", async () => {
  const core = await openApp(async (core) => void (await setUp(core)));
  await press("Protect this note");
  await expect.poll(() => document.activeElement.placeholder).toBe("Write a protected note");
  await core.post("vault:lock");
  await unlockInDialog();
  await screen.findByPlaceholderText("Write a protected note");
});

test("a protected draft that finds the composer taken says when it comes back", async () => {
  const core = await openApp(async (core) => void (await setUp(core)));
  await press("Protect this note");
  type(await screen.findByPlaceholderText("Write a protected note"), "SECRET draft");
  await press("Lock protected notes");
  await expect.poll(onScreen).not.toContain("SECRET");
  expect(screen.queryByRole("dialog")).toBeNull();
  type(await field("New note"), "plain");
  await unlockElsewhere(core);
  await screen.findByText(/comes back once you have saved/);
  await press("Save");
  await expect.poll(onScreen).toContain("SECRET draft");
});

test("locking on request saves first", async () => {
  const core = await openApp(secretNote);
  await startEditing("SECRET last words");
  await press("Lock protected notes");
  await screen.findByRole("button", { name: "Unlock" });
  expect(await inStorage()).not.toContain("sealed");
  await unlockElsewhere(core);
  expect(await stored(core, "memos/diary")()).toBe("SECRET last words");
});

test("text and a title that a lock cuts off are encrypted, and saved after unlocking", async () => {
  const core = await openApp(secretNote);
  await startEditing("SECRET last words");
  type(await field("Title"), "SECRET new title");
  await core.post("vault:lock");
  await screen.findByText(/will be saved when you unlock/);
  expect(onScreen()).not.toContain("SECRET");
  expect(screen.queryByRole("dialog")).toBeNull();
  await expectEncryptedOnly();

  await unlockElsewhere(core);
  await expect.poll(stored(core, "memos/diary")).toBe("SECRET last words");
  await expect.poll(stored(core, "memos/diary", "title")).toBe("SECRET new title");
  await expect.poll(inStorage).not.toContain("sealed");
});

test("plain drafts are encrypted when their note is protected elsewhere", async () => {
  const core = await openApp(async (core) => {
    await setUp(core);
    const { name } = await core.post("memos?memoId=a&fileUnder=root", { content: "text" });
    await core.post(`${name}/comments`, { content: "first" });
    return name;
  });
  type(await field("Title"), "SECRET title");
  type(await field("New comment"), "SECRET comment");
  expect(await inStorage()).toMatch(/SECRET title/);
  await core.patch("memos/a", { protected: true });
  await expect.poll(inStorage).not.toContain("SECRET");
  await expectEncryptedOnly();
  expect((await field("New comment")).value).toBe("SECRET comment");
});

test("an edit of a note that is protected and locked under it waits in memory", async () => {
  const core = await openApp(async (core) => {
    await setUp(core);
    await core.post("vault:lock");
    return (await core.post("memos?memoId=a", { content: "SECRET" })).name;
  });
  await press("Edit");
  const editor = await field("Edit note");
  // As sync would: this tab never hears that it was unlocked.
  const answer = core.stall();
  type(editor, "SECRET and more");
  await unlockElsewhere(core);
  await core.patch("memos/a", { protected: true });
  await core.post("vault:lock");
  answer();
  await screen.findByText(/Unlock it before you close this tab/);
  expect(onScreen() + (await inStorage())).not.toContain("SECRET");
  await unlockElsewhere(core);
  await expect.poll(stored(core, "memos/a")).toBe("SECRET and more");
});

test("what is encrypted opens with any of the keys, and not when it is damaged", async () => {
  const [old, current] = ["a", "b"].map((id) => ({ id, key: btoa(id.repeat(32)) }));
  const [before, after, other] = await Promise.all([[old], [current, old], [current]].map(createDraftCipher));
  const value = { content: "é😀\ud800".repeat(30_000) };
  const encrypted = await before.encrypt(value);
  expect(await after.open(encrypted)).toEqual(value);
  for (const [draftCipher, text] of [
    [other, encrypted],
    [after, encrypted.slice(0, -8)],
    [after, "?"],
  ])
    expect(await draftCipher.open(text)).toBeUndefined();
  const file = await after.encryptFile(new Blob(["SECRET"], { type: "audio/webm" }));
  expect(await file.text()).not.toContain("SECRET");
  expect(await (await after.openFile(file)).text()).toBe("SECRET");
});
