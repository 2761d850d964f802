import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bcrypt } from "hash-wasm";
import { SignJWT } from "jose";
import { expect, onTestFinished, test } from "vitest";
import {
  databaseOf,
  instanceWith,
  newest,
  OLDEST,
  TOKEN,
  withComments,
  withFiles,
} from "../api/apps/memos-databases.ts";
import { clientOf } from "../api/support/client.ts";
import { tokenFor } from "../api/support/core.ts";
import { serveCore, temporaryFolder } from "../api/support/server.ts";
import { run, spawnServer } from "./support/command.ts";

test("a Memos instance moves in with its users, whose passwords and tokens keep working", async () => {
  const [old, data] = [temporaryFolder(), temporaryFolder()];
  const file = join(old, "memos_prod.db");
  writeFileSync(
    file,
    databaseOf(newest(await bcrypt({ password: "from memos", salt: new Uint8Array(16), costFactor: 4 }))),
  );
  mkdirSync(join(old, "assets"));
  writeFileSync(join(old, "assets", "1_b.txt"), "on the disk");
  const moveIn = (path = file) => run(["import", "--data", data, path]);
  expect(await moveIn()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/ann: .* 2, files: 2\n.*Bo-b: .* 2, files: 0\n {2}Was "Bö_b"/s),
  });
  expect((await moveIn()).stdout).toMatch(/ann: .* 0, files: 0\n.*here already/);
  expect(await moveIn(join(old, "assets", "1_b.txt"))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("not a database of Memos"),
  });

  const server = await spawnServer(["--data", data]);
  onTestFinished(() => server.stop());
  const ann = await server.signIn("ann", "from memos");
  expect((await server.withToken(TOKEN).get("auth/me")).user).toMatchObject({
    username: "ann",
    role: "ADMIN",
    displayName: "Ann",
  });
  expect(await ann.contents("memos")).toEqual(["plan", "trip #travel"]);
  expect((await ann.get("memos/trip/comments")).memos).toMatchObject([{ name: "memos/reply", creator: "users/Bo-b" }]);
  expect((await ann.get("memos/trip")).reactions).toMatchObject([{ creator: "users/Bo-b", reactionType: "🎉" }]);
  expect(await (await ann.fetch("/file/attachments/local")).text()).toBe("on the disk");
  expect(await moveIn()).toMatchObject({ status: 1, stderr: expect.stringContaining("in use") });
});

const jwt = (claims) => new SignJWT(claims).setProtectedHeader({ alg: "HS256" }).sign(new Uint8Array(32));

/** Gives a server into which an instance has moved. Its first user has the tokens, under each key. */
async function movedIn(script, tokensByKey) {
  const [file, data] = [join(temporaryFolder(), "memos_prod.db"), temporaryFolder()];
  const settings = Object.entries(tokensByKey).map(([key, tokens]) => {
    const value = JSON.stringify({
      accessTokens: tokens.map((accessToken) => ({ accessToken, description: "phone" })),
    });
    return `INSERT INTO user_setting VALUES (1, '${key}', '${value}');`;
  });
  const table = "CREATE TABLE IF NOT EXISTS user_setting (user_id, key, value);";
  writeFileSync(file, databaseOf([script, table, ...settings].join("")));
  expect(await run(["import", "--data", data, file])).toMatchObject({ status: 0 });
  const server = await spawnServer(["--data", data]);
  onTestFinished(() => server.stop());
  return server;
}

const statusWith = async (server, token) => (await server.withToken(token).fetch("/api/v1/auth/me")).status;

test.each(["USER_SETTING_ACCESS_TOKENS", "ACCESS_TOKENS"])(
  "the JWTs of an older Memos, under %s, work until they expire or are revoked",
  async (key) => {
    const [lasting, dated, expired, unlisted] = await Promise.all(
      [{ iat: 1.6e9 }, { exp: 4e9 }, { exp: 1.6e9 }, { iat: 1.7e9 }].map(jwt),
    );
    const server = await movedIn(OLDEST, { [key]: [lasting, dated, expired, "damaged"] });
    const statuses = [lasting, dated, expired, unlisted, "damaged"].map((token) => statusWith(server, token));
    expect(await Promise.all(statuses)).toEqual([200, 200, 401, 401, 401]);
    const ann = server.withToken(lasting);
    const { personalAccessTokens } = await ann.get("users/ann/personalAccessTokens");
    expect(personalAccessTokens).toMatchObject([
      { expiresAt: "2096-10-02T07:06:40Z" },
      { description: "phone", createdAt: "2020-09-13T12:26:40Z", expiresAt: null },
    ]);
    await ann.remove(personalAccessTokens[0].name);
    expect(await statusWith(server, dated)).toBe(401);
  },
);

test("tokens that an upgrade of Memos left behind stay dead", async () => {
  const [stale, current] = await Promise.all([{ iat: 1.6e9 }, { iat: 1.7e9 }].map(jwt));
  const older = await movedIn(OLDEST, { USER_SETTING_ACCESS_TOKENS: [stale], ACCESS_TOKENS: [current] });
  expect([await statusWith(older, stale), await statusWith(older, current)]).toEqual([401, 200]);
  const newer = await movedIn(newest(), { ACCESS_TOKENS: [stale] });
  expect([await statusWith(newer, stale), await statusWith(newer, TOKEN)]).toEqual([401, 200]);
});

/** Gives the command's report, and the server into which the instance has moved, started as one for the public. */
async function movedWith(script, files = {}, options = () => []) {
  const [old, data] = [temporaryFolder(), temporaryFolder()];
  for (const [path, content] of Object.entries({ "memos/memos_prod.db": databaseOf(instanceWith(script)), ...files })) {
    mkdirSync(dirname(join(old, path)), { recursive: true });
    writeFileSync(join(old, path), content);
  }
  const { status, stdout } = await run(["import", "--data", data, join(old, "memos/memos_prod.db"), ...options(old)]);
  expect(status).toBe(0);
  const server = serveCore({}, { data, instanceUrl: "https://notes.test" });
  const as = (username) => clientOf(server.fetch, tokenFor(server.app, username));
  return { report: stdout, as, visitor: clientOf(server.fetch) };
}

test("comments keep their readers, and files come from beside the database and from a copy of the bucket", async () => {
  const comments = withComments([2, "PRIVATE", "secret"], [2, "PROTECTED", "members"], [2, "PUBLIC", "all"]);
  const rows = withFiles(
    { uid: "local", reference: "/var/opt/memos/uploads/a.png", size: 5 },
    { uid: "remote", key: "assets/b.png", size: 6 },
    { uid: "outside", reference: "../private.txt", size: 7 },
  );
  const files = { "memos/uploads/a.png": "local", "s3/assets/b.png": "remote", "private.txt": "private" };
  const { report, as, visitor } = await movedWith(comments + rows, files, (old) => ["--bucket", join(old, "s3")]);
  expect(report).toContain("“../private.txt” is missing");
  for (const uid of ["local", "remote"])
    expect(await (await visitor.fetch(`/file/attachments/${uid}`)).text()).toBe(uid);
  expect(await visitor.contents("memos/topic/comments")).toEqual(["all"]);
  expect(await as("ann").contents("memos/topic/comments")).toEqual(["all", "members"]);
  expect(await as("ann").status("GET", "memos/secret")).toBe(403);
  expect(await as("bob").contents("memos?scope=OWN")).toEqual(["secret"]);
});

test("a closed instance stays closed, and an archived member's thread waits for them", async () => {
  const { report, as, visitor } = await movedWith(`${withComments([2, "PUBLIC", "answer"])}
    UPDATE user SET role = iif(id = 1, 'USER', 'ADMIN'), row_status = iif(id = 1, 'ARCHIVED', 'NORMAL');
    INSERT INTO system_setting VALUES ('ACCESS', '{"accessMode": "INSTANCE_ACCESS_MODE_PRIVATE"}'),
      ('GENERAL', '{"disallowUserRegistration": true, "disallowPasswordAuth": true}')`);
  expect(report).toMatch(/Public access is off.*Sign-up is off.*Only admins/s);
  expect((await visitor.get("instance/settings/GENERAL")).generalSetting).toMatchObject({
    publicAccess: false,
    disallowUserRegistration: true,
    disallowPasswordAuth: true,
  });
  await as("bob").patch("users/ann", { state: "NORMAL" });
  expect(await visitor.status("GET", "memos/topic")).toBe(401);
  expect(await as("bob").contents("memos/topic/comments")).toEqual(["answer"]);
});

test("an account that only has a Memos user's name gets their notes when the operator says so", async () => {
  const file = join(temporaryFolder(), "memos_prod.db");
  writeFileSync(file, databaseOf(instanceWith("")));
  const before = serveCore({});
  const token = tokenFor(before.app, "Ann", "USER");
  before.stop();
  const moveIn = (...options) => run(["import", "--data", before.data, file, ...options]);
  expect(await moveIn()).toMatchObject({ status: 1, stderr: expect.stringContaining("--merge Ann.") });
  expect((await moveIn("--merge", "ann")).stdout).toContain("Ann: notes and comments added: 1");
  expect(await clientOf(serveCore({}, { data: before.data }).fetch, token).contents("memos")).toEqual(["topic"]);
});
