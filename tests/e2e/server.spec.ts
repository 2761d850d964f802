import { once } from "node:events";
import { createServer } from "node:http";
import { OAuth2Server } from "oauth2-mock-server";
import { TOTP } from "otpauth";
import { PASSWORD } from "../api/support/client.ts";
import { expectAccessible } from "./support/axe.ts";
import {
  bodies,
  card,
  cards,
  choose,
  composer,
  expect,
  expectText,
  PHONE,
  richComposer,
  write,
} from "./support/fixtures.ts";
import { fillIn, openSignedIn, pickFromMenu, press, signIn, test } from "./support/server.ts";

const keptInBrowser = (page) =>
  page.evaluate(async () => [
    ...Object.keys(localStorage),
    ...Object.keys(sessionStorage),
    ...(await indexedDB.databases()).map(({ name }) => name),
    ...(await caches.keys()),
    ...(await navigator.serviceWorker.getRegistrations()).map(({ scope }) => scope),
    ...(await Array.fromAsync((await navigator.storage.getDirectory()).keys())),
    ...(document.cookie ? [document.cookie] : []),
  ]);

test("the first visitor sets it up and writes, and the browser keeps nothing", async ({ device, server }) => {
  const page = await device.open(server.origin);
  await expect(page.getByRole("heading")).toHaveText("Set up this server");
  await expectAccessible(page);
  await fillIn(page, { Username: "ann", Password: PASSWORD });
  await press(page, "Create account");
  await (await richComposer(page)).evaluate((field) => {
    const clipboardData = new DataTransfer();
    clipboardData.items.add(
      new File(['<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'], "a.svg", { type: "image/svg+xml" }),
    );
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await page.keyboard.type("On the server");
  await press(page, "Save");
  await expect(card(page, "On the server").locator(".prose img")).toHaveJSProperty("naturalWidth", 9);
  await press(page, "Tree");

  const second = await device.open(`${server.origin}/#/settings/backup`);
  await Promise.all([page.reload(), second.reload()]);
  await expect(cards(page)).toContainText("On the server");
  await expect(second.getByRole("main")).not.toContainText(/Backup folder|SQLite/);
  const [download] = await Promise.all([second.waitForEvent("download"), press(second, "Export")]);
  expect(await download.failure()).toBeNull();
  expect(await keptInBrowser(page)).toEqual([]);

  await pickFromMenu(page, "Account menu", "Sign out");
  for (const tab of [page, second]) await expect(tab.getByRole("heading", { name: "Sign in" })).toBeVisible();
  expect(await device.context.cookies()).toEqual([]);
});

test("a draft outlives the end of its session, on plain HTTP too", async ({ device, server }) => {
  const ann = await server.signUp("ann");
  const page = await openSignedIn(device, { origin: server.origin.replace("127.0.0.1", "insecure.test") }, "ann");
  await write(page, "first");
  await expect(bodies(page)).toHaveText(["first"]);
  await page.getByRole("link", { name: "Settings" }).click();
  await page.getByRole("link", { name: /^Sync / }).click();
  await expect(page.getByRole("region", { name: "This device" })).toContainText("this address is plain HTTP");
  await page.getByRole("link", { name: "Notes", exact: true }).click();
  await composer(page).fill("half a thought");
  await ann.remove((await ann.get("users/ann/sessions")).sessions.find(({ current }) => !current).name);
  await press(page, "Save");
  await expect(page.getByRole("status").first()).toContainText("Your session has ended");
  page.on("dialog", (dialog) => dialog.accept());
  await signIn(page, "ann");
  await expectText(composer(page), "half a thought");
});

test("a draft outlives a new username, and signing out asks before it discards one", async ({ device, server }) => {
  const ann = await server.signUp("ann");
  const page = await openSignedIn(device, server, "ann");
  await composer(page).fill("half a thought");
  await pickFromMenu(page, "Account menu", "Sign out");
  await press(page.getByRole("dialog", { name: "Some text is not saved" }), "Cancel");
  await ann.patch("users/ann", { username: "anna" });
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await expectText(composer(page), "half a thought");
  await pickFromMenu(page, "Account menu", "Sign out");
  await press(page, "Discard and sign out");
  await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
  expect(await keptInBrowser(page)).toEqual([]);
});

test("what is typed during an outage is saved when the server is back", async ({ device, server }) => {
  const ann = await server.signUp("ann");
  const { name } = await ann.create({ title: "Trip", content: "Pack" });
  await ann.post(`${name}/placements`, { parent: "root" });
  const page = await openSignedIn(device, server, "ann");
  await page.goto(`${server.origin}/#/${name}`);
  await press(page, "Edit");
  const text = page.getByRole("textbox", { name: "Edit note" });
  await expect(text).toHaveClass(/cm-content/);

  await page.route("**/api/**", (route) => route.fulfill({ status: 502, body: "Bad Gateway" }));
  await page.getByRole("textbox", { name: "Title" }).fill("Trip to Oslo");
  await text.fill("Pack boots");
  await expect(page.getByRole("article").getByRole("alert")).toContainText("the server is down");
  await page.getByRole("link", { name: "Settings" }).click();
  await expect(page.getByText("An edit is kept as a draft")).toBeVisible();
  await page.goto(`${server.origin}/#/settings/account`);
  await expect(page.getByText("This could not be loaded")).toBeVisible();
  await page.unroute("**/api/**");
  await press(page, "Try again");
  await expect.poll(() => ann.get(name)).toMatchObject({ title: "Trip to Oslo", content: "Pack boots" });
});

test("people share, react, comment and mention, and see it at once", async ({ device, server }) => {
  await server.signUp("ann");
  const kim = await server.signUp("kim");
  await kim.patch("users/kim", { displayName: "Kim Lee" });
  const page = await openSignedIn(device, server, "ann");
  await richComposer(page);
  await page.keyboard.type("Lunch, @le");
  await page.getByRole("option", { name: "@kim" }).click();
  await pickFromMenu(page, "Who can read it: Private", "Members");
  await press(page, "Save");
  await expect(cards(page).getByRole("link", { name: "@kim" })).toHaveAttribute("href", "#/u/kim");
  const [{ memoMention }] = (await kim.get("users/kim/notifications")).notifications;

  await kim.create({ title: "Menu", content: "Soup", visibility: "PROTECTED" });
  const theirs = await kim.create({ content: "See [[Menu]] #food\n\n- [ ] book", visibility: "PROTECTED" });
  await kim.post(`${memoMention.memo}/comments`, { content: "Gladly" });
  await expect(cards(page).getByRole("link", { name: "1 comment" })).toBeVisible();
  await page.getByRole("link", { name: "Inbox 1 unread" }).click();
  await expectAccessible(page);
  await page.getByRole("link", { name: /Kim Lee commented/ }).click();
  await page.getByRole("textbox", { name: "New comment" }).fill("Noon, then");
  await press(page, "Comment");
  await expect(bodies(page)).toHaveText(["Lunch, @kim", "Gladly", "Noon, then"]);
  await press(card(page, "Gladly"), "React");
  await press(page, "🎉");
  await expect(page.getByRole("button", { name: "🎉 1" })).toHaveAttribute("aria-pressed", "true");
  await expect(page.getByRole("link", { name: "Inbox", exact: true })).toBeVisible();
  await expectAccessible(page);

  await page.getByRole("link", { name: "Explore" }).click();
  await expect(card(page, "book").getByRole("checkbox")).toBeDisabled();
  await expect(card(page, "book").getByRole("link", { name: "Menu" })).toHaveAttribute("href", /^#\/memos\//);
  await expectAccessible(page);
  await page.getByRole("link", { name: "#food" }).click();
  await expect(cards(page)).toHaveCount(1);
  await cards(page).getByRole("link", { name: "Kim Lee" }).click();
  await expect(cards(page)).toHaveCount(2);
  await kim.patch(theirs.name, { visibility: "PRIVATE" });
  await expect(bodies(page)).toHaveText(["Soup"]);
});

test("a secret link is read with no account, until it is revoked", async ({ device, server }) => {
  await (await server.signUp("ann")).create("The **plan**");
  const page = await openSignedIn(device, server, "ann");
  await choose(cards(page), "Share…");
  await press(page, "Make a link");
  const address = await page.getByRole("dialog").getByRole("link").textContent();
  await expectAccessible(page);
  const guest = await device.open(address);
  await expect(guest.getByRole("article")).toContainText("The plan");
  await expectAccessible(guest);
  await press(page, "Revoke link");
  await expect(page.getByRole("dialog").getByRole("link")).toHaveCount(0);
  expect((await guest.reload()).status()).toBe(404);
});

test("an account gets a token, a webhook and a second step", async ({ device, server }) => {
  await server.signUp("ann");
  const page = await openSignedIn(device, server, "ann");
  await page.goto(`${server.origin}/#/settings/integrations`);
  await press(page, "New token");
  await fillIn(page, { "What it is for": "Phone" });
  await press(page, "Create");
  expect(await server.withToken(await page.getByRole("code").textContent()).status("GET", "auth/me")).toBe(200);
  await press(page, "Done");
  await press(page, "New webhook");
  await fillIn(page, { Address: `${server.origin}/api/v1/auth/signout`, Name: "Hook" });
  await press(page, "Save");
  await press(page, "Test");
  await expect(page.getByText("The test arrived: HTTP 200")).toBeVisible();
  await pickFromMenu(page, "Actions for Hook", "Deliveries");
  await expect(page.getByRole("dialog")).toContainText("Delivered");
  await expectAccessible(page);

  await page.goto(`${server.origin}/#/settings/account`);
  await expect(page.getByText("This browser ·")).toBeVisible();
  await expectAccessible(page);
  await press(page, "Set up");
  await fillIn(page, { "Your current password": PASSWORD });
  await press(page, "Continue");
  await fillIn(page, { Code: new TOTP({ secret: await page.getByRole("code").textContent() }).generate() });
  await press(page, "Turn on");
  await expect(page.getByRole("dialog")).toContainText("Recovery codes");
  const [recoveryCode] = (await page.getByRole("code").textContent()).split("\n");
  await press(page, "Done");
  await expect(page.locator(":focus")).toContainText(/^Two-step sign-in/);
  await page.keyboard.press("Tab");
  await expect(page.getByRole("button", { name: "New codes" })).toBeFocused();
  await press(page, "Sign out");
  await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
  await signIn(page, "ann");
  await fillIn(page, { Code: recoveryCode });
  await press(page, "Sign in");
  await expect(composer(page)).toBeVisible();
});

test("an admin adds a provider, through which someone who is invited signs in and confirms", async ({
  device,
  server,
}) => {
  const provider = new OAuth2Server();
  await provider.issuer.keys.generate("ES256");
  // Its own server would wait for the browser's idle connections when it stops.
  const site = createServer(provider.service.requestHandler);
  await once(site.listen(0, "127.0.0.1"), "listening");
  provider.issuer.url = `http://127.0.0.1:${site.address().port}`;
  try {
    const { secret } = await (await server.signUp("ann")).post("invitations");
    const page = await openSignedIn(device, server, "ann");
    await page.goto(`${server.origin}/#/settings/instance`);
    await press(page, "Add a provider");
    await fillIn(page, {
      "Name on the button": "Work",
      "Issuer, for OpenID Connect": provider.issuer.url,
      "Client ID": "satchel",
    });
    await press(page, "Save");
    await expect(page.getByRole("heading", { name: "Work" })).toBeVisible();
    await expectAccessible(page);
    await pickFromMenu(page, "Account menu", "Sign out");
    await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
    await page.goto(`${server.origin}/auth/callback?code=stolen&state=forged`);
    await expect(page.getByRole("alert")).toContainText("was not started in this tab");
    await page.goto(`${server.origin}/#/?invitation=${secret}`);
    await press(page, "Continue with Work");
    await expect(page.getByRole("link", { name: "johndoe" })).toBeVisible();
    await pickFromMenu(page, "Account menu", "Sign out");
    await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
    await page.goto(`${server.origin}/#/settings/account`);
    await press(page, "Continue with Work");
    await press(page, "Set a password");
    await fillIn(page, { "New password": PASSWORD, "The same again": PASSWORD });
    await press(page, "Save");
    await expect(page.getByText("Password set")).toBeVisible();

    // A session from the password has no fresh sign-in with the provider.
    await press(page, "Sign out");
    await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
    await page.goto(`${server.origin}/#/settings/account`);
    await signIn(page, "johndoe");
    await press(page, "Unlink");
    await press(page, "Link");
    await fillIn(page, { "Your current password": PASSWORD });
    await press(page, "Link");
    await expect(page.getByText("Linked as johndoe")).toBeVisible();
    await press(page, "Set up");
    await press(page, "Confirm with Work");
    await expect(page.getByText("Confirmed.")).toBeVisible();
    await press(page, "Set up");
    await expect(page.getByRole("dialog")).toBeVisible();
    await expect(page.getByLabel("Your current password")).toBeHidden();
    await press(page, "Continue");
    await expect(page.getByRole("img", { name: "QR code of the key" })).toBeVisible();
  } finally {
    site.close().closeAllConnections();
  }
});

test.describe("on a phone", () => {
  test.use({ deviceOptions: PHONE });

  test("an admin opens the server to visitors, and archives and deletes a member", async ({ device, server }) => {
    await (await server.signUp("ann")).create({ content: "Hello, world", visibility: "PUBLIC" });
    const kim = await server.signUp("kim");
    const page = await openSignedIn(device, server, "ann");
    await page.goto(`${server.origin}/#/settings`);
    await page.getByRole("link", { name: /^Members / }).tap();
    await pickFromMenu(page, "Actions for kim", "Archive");
    await expect.poll(() => kim.status("GET", "memos")).toBe(401);
    await expect(page.getByRole("region", { name: /Archived/ })).toBeVisible();
    await expectAccessible(page);
    await pickFromMenu(page, "Actions for kim", "Delete for good");
    await fillIn(page, { "Type kim to confirm": "kim", "Your current password": PASSWORD });
    await press(page, "Delete for good");
    await expect(page.getByText("@kim")).toBeHidden();

    await page.goto(`${server.origin}/#/settings/instance`);
    await expect(page.getByLabel("Sign-up")).not.toBeChecked();
    await page.getByLabel("Public access").check();
    await expect.poll(() => kim.status("GET", "memos")).toBe(200);
    await press(page, "Open menu");
    await pickFromMenu(page, "Account menu", "Sign out");
    await press(page, "Read the public notes");
    await expect(bodies(page)).toHaveText(["Hello, world"]);
    await expectAccessible(page);
    await press(page, "Sign in");
    await expect(page.getByRole("button")).toHaveText(["", "Sign in", "Read the public notes"]);
  });
});
