import { PASSWORD } from "../api/support/client.ts";
import { expectAccessible } from "./support/axe.ts";
import { api, bodies, card, composer, expect, expectText, openApp, readyOffline, seed } from "./support/fixtures.ts";
import { fillIn, openSignedIn, press, test } from "./support/server.ts";
import { button, downloadBy, fileOf, openBackupPage, pick } from "./support/transfer.ts";

const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>';

const go = (page, path) => page.evaluate((path) => (location.hash = path), path);
const indicator = (page) => page.getByRole("complementary").getByTitle("Sync");
const group = (page, name) => page.getByRole("region", { name });
const editor = (page) => page.getByRole("textbox", { name: "Edit note" });
const edit = (page, { name }, content) => api(page, "PATCH", name, { content });

test("two devices link, work offline, merge, and settle an overlap", async ({ device, host, phone, server }) => {
  const ann = await server.signUp("ann");
  const list = await ann.post("memos", { content: "Buy milk\n\nCall Bob", createTime: "2020-01-01T00:00:00Z" });
  const [laptop, mobile] = await Promise.all([openApp(device, host.url), openSignedIn(phone, server, "ann")]);
  const [plan] = await seed(laptop, ["Meet on Monday"]);

  await test.step("link by the form, from another origin", async () => {
    await expect(indicator(laptop)).toBeHidden();
    await laptop.getByRole("link", { name: "Settings" }).click();
    await laptop.getByRole("link", { name: /^Sync / }).click();
    await fillIn(laptop, { "Server address": server.origin, Username: "ann", Password: "wrong" });
    await fillIn(laptop, { "Name of this device": "Laptop" });
    await press(laptop, "Link this device");
    await expect(laptop.getByRole("alert")).toContainText(/password/i);
    await expectAccessible(laptop);
    await readyOffline(laptop);
    await fillIn(laptop, { Password: PASSWORD });
    await press(laptop, "Link this device");
    await expect(indicator(laptop)).toHaveText("Synced");
    await expect(laptop.locator("main:focus-within")).toBeVisible();
    await go(laptop, "/");
    await expect(bodies(laptop)).toHaveText([/Monday/, /milk/]);
  });

  await test.step("a restore warns that it ends the link", async () => {
    await go(laptop, "/settings/backup");
    await pick(laptop, "Choose a database", fileOf("notes.db", Buffer.alloc(1)));
    await expect(laptop.getByRole("dialog")).toContainText("Sync stops");
    await press(laptop.getByRole("dialog"), "Cancel");
    await go(laptop, "/");
  });

  await test.step("use the server's page offline, with a draft", async () => {
    await composer(mobile).fill("half a thought");
    await go(mobile, "/settings/sync");
    await expect(group(mobile, "Linked devices")).toContainText("Laptop");
    await press(mobile, "Use offline on this device");
    await expect(group(mobile, "Linked as ann")).toContainText("Synced");
    expect(await mobile.evaluate(() => Object.keys(sessionStorage).join())).not.toContain("token");
    await go(mobile, "/");
    await readyOffline(mobile);
    await expect(bodies(mobile)).toHaveText([/Monday/, /milk/]);
    await expectText(composer(mobile), "half a thought");
  });

  await test.step("an edit and a file reach an open editor", async () => {
    await press(card(laptop, "milk"), "Edit");
    await expect(editor(laptop)).toHaveClass(/cm-content/);
    await laptop.keyboard.type(" at");
    await edit(mobile, list, "Buy oat milk\n\nCall Bob");
    await expectText(editor(laptop), "Buy oat milk\n\nCall Bob at");
    await laptop.keyboard.type(" noon");
    await press(laptop, "Done");
    await expect(card(mobile, "oat milk")).toContainText("Call Bob at noon");

    const file = { filename: "a.svg", type: "image/svg+xml", content: btoa(PICTURE), memo: list.name };
    await api(laptop, "POST", "attachments", file);
    await expect(card(mobile, "milk").getByAltText("a.svg")).toHaveJSProperty("naturalWidth", 9);
  });

  await test.step("offline edits merge", async () => {
    await Promise.all([device, phone].map(({ context }) => context.setOffline(true)));
    await edit(laptop, list, "Buy oat milk and tea\n\nCall Bob at noon");
    await edit(mobile, list, "Buy oat milk\n\nCall Bob at one");
    await edit(laptop, plan, "Meet on Tuesday");
    await edit(mobile, plan, "Meet on Friday");
    await expect(indicator(laptop)).toHaveText(/^Offline, \d+ waiting$/);
    await expect(mobile.getByRole("main").getByRole("link", { name: /^Offline/ })).toBeVisible();
    await go(laptop, "/settings/integrations");
    await expect(group(laptop, "Access tokens")).toContainText("This could not be loaded");
    await device.context.setOffline(false);
    await expect(indicator(laptop)).toHaveText("Synced");
    await expect(laptop.getByText("This could not be loaded")).toHaveCount(0);
    await go(laptop, "/");
    await phone.context.setOffline(false);
    for (const page of [laptop, mobile])
      await expect(bodies(page)).toHaveText([/Tuesday.*Friday/s, /^Buy oat milk and tea\s*Call Bob at one\s*$/]);
  });

  await test.step("settle the overlap", async () => {
    await expect(indicator(laptop)).toHaveText("Sync needs attention");
    await mobile.getByRole("link", { name: "Sync needs attention" }).click();
    await expect(group(mobile, "Notes with overlapping edits")).toContainText("Meet on");
    await expect(card(laptop, "Meet on")).not.toContainText("syncConflict");
    await press(card(laptop, "Meet on"), "Compare");
    await expect(laptop.getByRole("radio", { name: /Keep the first.*Laptop \(this device\).*Tuesday/ })).toBeVisible();
    await laptop.getByRole("radio", { name: /Keep the second.*Chrom.*Friday/ }).check();
    await Promise.all([laptop, mobile].map(expectAccessible));
    await press(laptop, "Settle");
    await expect(bodies(laptop).first()).toHaveText("Meet on Friday");
    await expect(laptop.getByRole("button", { name: "Compare" })).toBeHidden();
    await expect(group(mobile, "Linked as ann").getByRole("heading", { level: 3 })).toHaveText("Synced");
    expect((await ann.get(plan.name)).content).toBe("Meet on Friday");
  });

  await test.step("files that are not fetched yet wait for the server", async () => {
    await api(laptop, "PATCH", "sync", { fetchFiles: "OPENED" });
    await go(laptop, "/settings");
    const upload = (filename, type, text) => ann.post("attachments", { filename, type, content: btoa(text) });
    const attachments = [
      await upload("b.svg", "image/svg+xml", `${PICTURE} `),
      await upload("b.txt", "text/plain", "b"),
    ];
    await ann.patch(plan.name, { attachments });
    await api(laptop, "POST", "sync:run", {});
    await device.context.setOffline(true);
    await expect(indicator(laptop)).toHaveText("Offline");
    await go(laptop, "/");
    await laptop.getByRole("link", { name: "b.txt" }).click();
    await expect(laptop.getByText(/server.*reached/)).toBeVisible();
    await expect(laptop.getByAltText("b.svg")).toHaveJSProperty("naturalWidth", 0);
    await device.context.setOffline(false);
    await expect(laptop.getByAltText("b.svg")).toHaveJSProperty("naturalWidth", 9);
    await Promise.all([laptop.waitForEvent("download"), laptop.getByRole("link", { name: "b.txt" }).click()]);
  });

  await test.step("revoke, sign in again, and unlink", async () => {
    await press(mobile, "Revoke Laptop");
    await expect(group(mobile, "Linked devices")).not.toContainText("Laptop");
    await indicator(laptop).click();
    await press(laptop, "Sync now");
    await expect(laptop.getByLabel("Name of this device")).toHaveValue("Laptop");
    await fillIn(laptop, { Password: PASSWORD });
    await press(laptop, "Sign in");
    await expect(indicator(laptop)).toHaveText("Synced");
    await press(laptop, "Unlink");
    await expect(indicator(laptop)).toBeHidden();
    await go(laptop, "/");
    await expect(bodies(laptop)).toHaveCount(2);
  });
});

test("a database that is restored on a new device gets its files from the server", async ({
  device,
  host,
  phone,
  server,
}) => {
  await server.signUp("ann");
  const [old, fresh] = await Promise.all([device, phone].map((browser) => openApp(browser, host.url)));
  const link = (page) =>
    api(page, "POST", "sync:link", { serverUrl: server.origin, username: "ann", password: PASSWORD });
  const [{ name }] = await seed(old, ["with a picture"]);
  await api(old, "POST", "attachments", {
    filename: "a.svg",
    type: "image/svg+xml",
    content: btoa(PICTURE),
    memo: name,
  });
  await link(old);
  expect(await api(old, "POST", "sync:run", {})).toMatchObject({ pendingCount: 0 });
  await openBackupPage(old);
  const database = await downloadBy(button(old, "Download"));
  expect(database.buffer.includes("memos_pat_")).toBe(false);

  await openBackupPage(fresh);
  await pick(fresh, "Choose a database", database);
  await press(fresh.getByRole("dialog"), "Restore");
  await expect(fresh.getByText("Your notes are restored.")).toBeVisible();
  const check = () => api(fresh, "POST", "storage:check");
  expect((await check()).problems).toEqual(["The file of “a.svg” is missing or incomplete."]);
  expect((await api(fresh, "GET", "sync/log")).entries[0].message).toContain("no longer linked");
  await link(fresh);
  expect(await api(fresh, "POST", "sync:run", {})).toMatchObject({ state: "SYNCED", missingFileCount: 0 });
  expect(await check()).toEqual({ ok: true, problems: [] });
});
