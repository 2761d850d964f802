import { expect, test } from "vitest";
import { coreWith, startCore } from "../support/core.ts";

test("the owner exists from the start, is the admin, and has no notes", async () => {
  const core = startCore();
  const { user } = await core.get("auth/me");
  expect(user).toMatchObject({ name: "users/owner", username: "owner", role: "ADMIN", state: "NORMAL", password: "" });
  expect(await core.get(user.name)).toEqual(user);
  expect(await core.get("instance/profile")).toMatchObject({ version: "0.29.1", admin: user, needsSetup: false });
  expect(await core.get("memos")).toEqual({ memos: [], nextPageToken: "" });
});

test("stats count the notes in the timeline", async () => {
  const core = await coreWith("- [ ] `a` #x/y", { content: "#old", state: "ARCHIVED" });
  const { name, createTime } = await core.create({ content: "[a](b) #x", pinned: true });
  expect(await core.get("users/owner:getStats")).toEqual({
    name: "users/owner/stats",
    memoTypeStats: { linkCount: 1, codeCount: 1, todoCount: 1, undoCount: 1 },
    tagCount: { x: 2, "x/y": 1 },
    memoCreatedTimestamps: [createTime, createTime],
    memoUpdatedTimestamps: [createTime, createTime],
    pinnedMemos: [name],
    totalMemoCount: 2,
  });
});

test("the profile changes by mask, and the role does not", async () => {
  const core = startCore();
  await core.patch("users/owner", { displayName: "Me", email: "me@example.org" });
  expect(await core.patch("users/owner?updateMask=email", {})).toMatchObject({ displayName: "Me", email: "" });
  await expect(core.patch("users/owner", { email: "me" })).rejects.toThrow("400: email");
  await expect(core.patch("users/owner", { role: "USER" })).rejects.toThrow("400: This is the only admin");
});

test("settings have defaults, and change by mask", async () => {
  const core = startCore();
  const path = "users/owner/settings/GENERAL";
  expect((await core.get(path)).generalSetting).toMatchObject({ locale: "en", memoVisibility: "PRIVATE" });
  await core.patch(path, { generalSetting: { text_size: "large" } });
  const { generalSetting } = await core.patch(`${path}?updateMask=theme`, {
    generalSetting: { theme: "dark", locale: "fr" },
  });
  expect(generalSetting).toMatchObject({ theme: "dark", locale: "en", textSize: "large" });
  await expect(core.patch(path, { generalSetting: { weekStart: "friday" } })).rejects.toThrow("400: weekStart");
});
