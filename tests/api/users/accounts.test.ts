import { bcrypt } from "hash-wasm";
import { TOTP } from "otpauth";
import { describe, expect, test } from "vitest";
import { PASSWORD } from "../support/client.ts";
import { DAY, ON_SERVER, startCore } from "../support/core.ts";

const ACCENTED = "ouvre-toi, sésame";
const currentPassword = ACCENTED;
/** On a device the owner has no password, and needs none. */
const AS_OWNER = { currentPassword: PASSWORD };

const signIn = (core, username, password, more) =>
  core.withToken().send("POST", "auth/signin", { passwordCredentials: { username, password }, ...more });

async function withKim() {
  const core = startCore();
  const admin = core.user("owner");
  await admin.post("users", { username: "kim", password: ACCENTED });
  return { core, admin, kim: core.user("kim") };
}

/** On a device, a token that does not count leaves the profile that is signed in. */
const actsAs = async (core, token) => (await core.withToken(token).send("GET", "auth/me")).json.user?.username;

describe("a password", () => {
  test("is kept as Argon2id, and signs in however its accents and the username's case are typed", async () => {
    const { core } = await withKim();
    expect(core.sql.get("SELECT hash FROM passwords ORDER BY user_id DESC").hash).toMatch(/^\$argon2id\$/);
    const { json } = await signIn(core, "Kim ", ACCENTED.normalize("NFD"));
    expect(json).toMatchObject({
      user: { name: "users/kim", role: "USER", password: "" },
      accessTokenExpiresAt: "2026-03-04T05:21:07Z",
    });
    const [wrong, unknown] = [
      await signIn(core, "kim", "ouvre-toi, sesame"),
      await signIn(core, "nobody", "ouvre-toi, sesame"),
    ];
    expect([wrong.status, unknown]).toEqual([400, wrong]);
  });

  test("by bcrypt is accepted once, and upgraded", async () => {
    const { core } = await withKim();
    const hash = await bcrypt({ password: "old one", salt: new Uint8Array(16), costFactor: 4 });
    core.sql.run("UPDATE passwords SET hash = ?", [hash]);
    expect((await signIn(core, "kim", "wrong")).status).toBe(400);
    expect((await signIn(core, "kim", "old one")).status).toBe(200);
    expect(core.sql.get("SELECT hash FROM passwords ORDER BY user_id DESC").hash).toMatch(/^\$argon2id\$/);
    expect((await signIn(core, "kim", "old one")).status).toBe(200);
  });

  test("that is changed ends the other sessions", async () => {
    const { core } = await withKim();
    const [here, there] = [(await signIn(core, "kim", ACCENTED)).json, (await signIn(core, "kim", ACCENTED)).json];
    await signIn(core, "owner", "");
    await core.withToken(here.accessToken).patch("users/kim", { password: "a new one", currentPassword });
    expect(await actsAs(core, here.accessToken)).toBe("kim");
    expect(await actsAs(core, there.accessToken)).not.toBe("kim");
  });

  test("cannot be guessed at speed, even many at once", async () => {
    const { core } = await withKim();
    const tries = await Promise.all(Array.from({ length: 14 }, () => signIn(core, "kim", "")));
    expect(tries.filter(({ status }) => status === 429)).toHaveLength(4);
    expect(await signIn(core, "kim", ACCENTED)).toMatchObject({
      status: 429,
      json: { message: expect.stringContaining("10 minutes") },
    });
    core.pass(601);
    expect((await signIn(core, "kim", ACCENTED)).status).toBe(200);
  });
});

test("an access token lasts 15 minutes, and cannot be forged", async () => {
  const { core } = await withKim();
  const { accessToken } = (await signIn(core, "kim", ACCENTED)).json;
  await signIn(core, "owner", "");
  const [, claims] = accessToken.split(".");
  expect(await actsAs(core, `${btoa('{"alg":"none"}').replaceAll("=", "")}.${claims}.`)).not.toBe("kim");
  core.pass(14 * 60);
  expect(await actsAs(core, accessToken)).toBe("kim");
  core.pass(61);
  expect(await actsAs(core, accessToken)).not.toBe("kim");
});

test("a personal access token is shown once, kept as a hash, and can expire or be revoked", async () => {
  const { core, kim, admin } = await withKim();
  const path = "users/kim/personalAccessTokens";
  const [lasting, brief] = [
    await kim.post(path, { description: "phone", currentPassword }),
    await kim.post(path, { expiresInDays: 1, currentPassword }),
  ];
  expect(lasting.token).toMatch(/^memos_pat_[A-Za-z\d]{32}$/);
  expect(await actsAs(core, lasting.token)).toBe("kim");
  expect((await kim.get(path)).personalAccessTokens[1]).toEqual({
    ...lasting.personalAccessToken,
    lastUsedAt: "2026-03-04T05:06:07Z",
  });
  expect(Buffer.from(core.database.bytes()).includes(lasting.token)).toBe(false);
  expect(await admin.status("POST", path, {})).toBe(403);
  core.pass(DAY + 1);
  expect(await actsAs(core, brief.token)).not.toBe("kim");
  await kim.remove(lasting.personalAccessToken.name);
  expect(await actsAs(core, lasting.token)).not.toBe("kim");
});

test("two-step sign-in takes each code once, and recovery codes too", async () => {
  const { core, kim, admin } = await withKim();
  const { secret, uri } = await kim.post("users/kim/totp:begin", { currentPassword });
  expect(uri).toMatch(/^otpauth:\/\/totp\/Satchel:kim\?/);
  const code = () => new TOTP({ secret }).generate({ timestamp: core.clock.now });
  const withCode = async (totpCode) => (await signIn(core, "kim", ACCENTED, { totpCode })).status;
  expect(await withCode()).toBe(200);
  const { recoveryCodes } = await kim.post("users/kim/totp:confirm", { code: code(), currentPassword });
  expect(await signIn(core, "kim", ACCENTED)).toMatchObject({
    status: 401,
    json: { details: [{ reason: "CODE_REQUIRED" }] },
  });
  core.pass(30);
  expect([await withCode("000000"), await withCode(code().replace(/^.../, "$& ")), await withCode(code())]).toEqual([
    400, 200, 400,
  ]);
  expect([await withCode(recoveryCodes[0].toUpperCase()), await withCode(recoveryCodes[0])]).toEqual([200, 400]);
  expect(await kim.get("users/kim/credentials")).toEqual({ hasPassword: true, hasTotp: true, recoveryCodesLeft: 9 });
  expect(await kim.status("POST", "users/kim/totp:disable", { currentPassword })).toBe(400);
  await admin.post("users/kim/totp:disable", AS_OWNER);
  expect(await withCode()).toBe(200);
});

describe("an account", () => {
  test.each([
    ["1234", 400],
    ["-kim", 400],
    ["kim_lee", 400],
    ["KIM", 409],
  ])("cannot be named %s", async (username, status) => {
    const core = startCore();
    core.user("kim");
    expect(await core.status("POST", "users", { username, password: PASSWORD })).toBe(status);
  });

  test("is changed by its user within the instance's rules, and by an admin", async () => {
    const { core, kim, admin } = await withKim();
    await kim.patch("users/kim", { ...(await kim.get("users/kim")), username: "kim-lee", email: "kim@example.org" });
    expect((await signIn(core, "kim-lee", ACCENTED)).status).toBe(200);
    expect([(await core.user("ann").get("users/kim-lee")).email, (await admin.get("users/kim-lee")).email]).toEqual([
      "",
      "kim@example.org",
    ]);
    await admin.patch("instance/settings/GENERAL", { general_setting: { disallow_change_username: true } });
    for (const change of [{ role: "ADMIN" }, { username: "kim" }])
      expect(await kim.status("PATCH", "users/kim-lee", change)).toBe(403);
    expect(await kim.status("PATCH", "users/owner", { displayName: "x" })).toBe(403);
    expect((await admin.patch("users/kim-lee", { role: "ADMIN", ...AS_OWNER })).role).toBe("ADMIN");
    expect((await kim.get("users?pageSize=2")).users.map(({ username }) => username)).toEqual(["owner", "kim-lee"]);
  });

  test("has a picture that cannot be a script", async () => {
    const core = startCore();
    const { avatarUrl } = await core.patch("users/owner", { avatarUrl: `data:image/png;base64,${btoa("face")}` });
    await core.patch("users/owner", { avatarUrl });
    expect([avatarUrl, await (await core.fetch(avatarUrl)).text()]).toEqual(["/file/users/owner/avatar", "face"]);
    expect(
      await core.status("PATCH", "users/owner", { avatarUrl: `data:image/svg+xml;base64,${btoa("<svg/>")}` }),
    ).toBe(400);
  });

  test("that is archived is out at once, and comes back without its old credentials", async () => {
    const { core, kim, admin } = await withKim();
    const { accessToken } = (await signIn(core, "kim", ACCENTED)).json;
    await admin.patch("users/kim", { state: "ARCHIVED" });
    expect([await actsAs(core, accessToken), await actsAs(core, kim.token)]).toEqual([undefined, undefined]);
    expect((await signIn(core, "kim", ACCENTED)).status).toBe(403);
    await admin.patch("users/kim", { state: "NORMAL" });
    await signIn(core, "owner", ON_SERVER ? PASSWORD : "");
    expect([await actsAs(core, accessToken), await actsAs(core, kim.token)]).not.toContain("kim");
    expect((await signIn(core, "kim", ACCENTED)).status).toBe(200);
  });

  test("is deleted only once it is archived, and takes no one else's words along", async () => {
    const { core, kim, admin } = await withKim();
    const note = await kim.create({ content: "#hers", visibility: "PUBLIC", attachments: [await kim.upload("a.txt")] });
    const mine = await admin.create({ content: "mine", visibility: "PUBLIC" });
    await admin.post(`${note.name}/comments`, { content: "my comment" });
    await kim.post(`${mine.name}/comments`, { content: "her comment" });
    await kim.post(`${mine.name}/reactions`, { reaction: { reactionType: "👍" } });
    await kim.post("users/kim/views", { title: "v", filter: "pinned" });
    await kim.post("tags:rename", { from: "hers", to: "own" });
    expect(await admin.status("DELETE", "users/kim", AS_OWNER)).toBe(400);
    const { creatorId } = await admin.patch("users/kim", { state: "ARCHIVED" });
    await admin.remove("users/kim", AS_OWNER);
    await core.finishChores();
    expect((await admin.get("memos")).memos).toMatchObject([{ content: "mine", commentCount: 0, reactions: [] }]);
    expect([await admin.contents("memos?state=DELETED"), core.platform.files.stored.size]).toEqual([["my comment"], 0]);
    expect((await core.user("kim").get("users/kim")).creatorId).toBeGreaterThan(creatorId);
    expect(await admin.post("storage:check")).toEqual({ ok: true, problems: [] });
  });

  test("of the only admin can be neither archived nor deleted", async () => {
    const core = startCore();
    expect([
      await core.status("PATCH", "users/owner", { state: "ARCHIVED" }),
      await core.status("DELETE", "users/owner", AS_OWNER),
    ]).toEqual([400, 400]);
  });
});

test("an admin's limits hold for notes and files, and leave room to shorten a note", async () => {
  const core = startCore();
  const long = await core.create("x".repeat(9000));
  await core.patch("instance/settings/MEMO_RELATED", { memoRelatedSetting: { contentLengthLimit: 8192 } });
  await core.patch("instance/settings/STORAGE", { storageSetting: { uploadSizeLimitMb: "1" } });
  await expect(core.create("é".repeat(4097))).rejects.toThrow("the limit is 8192 bytes");
  await core.patch(long.name, { content: "x".repeat(8999) });
  await expect(core.post("attachments:upload?filename=big.bin", new Uint8Array(2 ** 20 + 1))).rejects.toThrow(
    "1 MB at most",
  );
  expect(await core.user("kim").status("GET", "instance/settings/STORAGE")).toBe(403);
  expect(
    await core.status("PATCH", "instance/settings/MEMO_RELATED", {
      memoRelatedSetting: { contentLengthLimit: "lots" },
    }),
  ).toBe(400);
});

test("a bad username is refused in a sentence that gives the rule", async () => {
  const { admin, kim } = await withKim();
  for (const username of ["kim lee", "kim-", "zoë", "2024", "k".repeat(37)]) {
    for (const { status, json } of [
      await admin.send("POST", "users", { username, password: ACCENTED }),
      await kim.send("PATCH", "users/kim", { username }),
    ]) {
      expect([status, json.message]).toEqual([400, expect.stringMatching(/^A username has 1 to 36 .*all digits/)]);
    }
  }
});
