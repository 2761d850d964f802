import { expect, test } from "vitest";
import { PASSWORD } from "../support/client.ts";
import { startCore } from "../support/core.ts";

test("a request with no token runs as the profile that is signed in, also after a restart", async () => {
  const core = startCore();
  const signIn = (username, password) =>
    core.status("POST", "auth/signin", { passwordCredentials: { username, password } });
  await core.create("the owner's");
  await core.post("users", { username: "kid" });
  await core.patch("users/owner", { password: PASSWORD });
  await core.post("auth/signout");
  expect([await core.status("GET", "memos"), await core.status("POST", "users", { username: "intruder" })]).toEqual([
    401, 403,
  ]);
  expect((await core.get("auth/profiles")).profiles).toMatchObject([
    { hasPassword: true },
    { user: { username: "kid" }, hasPassword: false },
  ]);
  expect(await signIn("kid")).toBe(200);
  const restarted = startCore({ database: core.database });
  expect([await restarted.contents("memos"), (await restarted.get("auth/me")).user.username]).toEqual([[], "kid"]);
  expect((await core.app.refusalUnlessAdmin(new Request("http://localhost/api/v1/database"))).status).toBe(403);
  expect([await signIn("owner"), await signIn("owner", PASSWORD)]).toEqual([400, 200]);
  expect(await core.contents("memos")).toEqual(["the owner's"]);
});

test("a profile's password has 8 characters, and only it changes or removes itself", async () => {
  const core = startCore();
  expect(await core.status("PATCH", "users/owner", { password: "short" })).toBe(400);
  await core.patch("users/owner", { password: PASSWORD });
  expect(await core.status("PATCH", "users/owner", { password: "" })).toBe(403);
  await core.patch("users/owner", { password: "", currentPassword: PASSWORD });
  expect((await core.get("users/owner/credentials")).hasPassword).toBe(false);
});
