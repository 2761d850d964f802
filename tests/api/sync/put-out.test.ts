import { expect, test } from "vitest";
import { PASSWORD } from "../support/client.ts";
import { SERVER_URL, syncAll } from "../support/sync.ts";
import { pairWith } from "./helpers.ts";

const password = "a new password";

test("a device that a password change put out keeps its notes and edits, and merges after signing in", async () => {
  const { laptop, phone } = await pairWith();
  const { name } = await laptop.create("First\n\nMiddle\n\nLast");
  await syncAll(laptop, phone);
  phone.isOffline = true;
  await phone.patch(name, { content: "First\n\nMiddle\n\nLast, from the phone" });

  expect(await laptop.status("PATCH", "users/ana", { password })).toBe(403);
  await laptop.patch("users/ana", { password, currentPassword: PASSWORD });
  await laptop.patch(name, { content: "First, from the laptop\n\nMiddle\n\nLast" });
  await laptop.sync();
  expect((await laptop.get("users/ana/devices")).devices).toMatchObject([{ current: true }]);

  phone.isOffline = false;
  await phone.create("Written while out");
  expect(await phone.run()).toMatchObject({ lastError: expect.stringContaining("Sign in again") });
  expect((await phone.get(name)).content).toBe("First\n\nMiddle\n\nLast, from the phone");

  await phone.post("sync:link", { serverUrl: SERVER_URL, username: "ana", password });
  await syncAll(phone, laptop);
  for (const device of [laptop, phone]) {
    expect((await device.contents("memos")).sort()).toEqual([
      "First, from the laptop\n\nMiddle\n\nLast, from the phone",
      "Written while out",
    ]);
  }
});

test("a linked admin's invitations are the server's", async () => {
  const { server, laptop } = await pairWith();
  const { name } = await laptop.post("invitations", {});
  expect((await server.get("invitations")).invitations).toMatchObject([{ name }]);
});
