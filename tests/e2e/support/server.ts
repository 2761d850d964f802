import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PASSWORD } from "../../api/support/client.ts";
import { spawnServer } from "../../server/support/command.ts";
import { Device } from "./device.ts";
import { test as base, composer, expect, PHONE } from "./fixtures.ts";

/** `server` is a `satchel server` with nothing in it, which may call loopback. */
export const test = base.extend({
  server: async ({ device }, use) => {
    const data = await mkdtemp(join(tmpdir(), "satchel-"));
    const server = await spawnServer(["--data", data, "--allow-address", "127.0.0.1"]);
    // A browser shares a host's cookies among its ports.
    await device.context.clearCookies();
    await use({ ...server, data });
    await device.closeTabs();
    await server.stop();
    await rm(data, { recursive: true });
  },
  /** A second browser, with a profile of its own. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  phone: async ({}, use) => {
    const phone = await Device.create({ isLight: true });
    await phone.use(PHONE);
    await use(phone);
    await phone.dispose();
    expect(phone.errors).toEqual([]);
  },
});

export const press = (scope, name) => scope.getByRole("button", { name, exact: true }).click();

export async function fillIn(scope, fields) {
  for (const [label, value] of Object.entries(fields)) await scope.getByLabel(label, { exact: true }).fill(value);
}

export async function signIn(page, username, password = PASSWORD) {
  await fillIn(page, { Username: username, Password: password });
  await press(page, "Sign in");
}

export async function openSignedIn(device, server, username) {
  const page = await device.open(server.origin);
  await signIn(page, username);
  await expect(composer(page)).toBeVisible();
  return page;
}

export async function pickFromMenu(scope, menu, item) {
  await press(scope, menu);
  await (scope.page?.() ?? scope).getByRole("menuitem", { name: item, exact: true }).click();
}
