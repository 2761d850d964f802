import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { PASSWORD } from "../api/support/client.ts";
import { allPages } from "../api/support/core.ts";
import { temporaryFolder } from "../api/support/server.ts";
import { run, spawnServer } from "./support/command.ts";

async function serve(data, env) {
  const server = await spawnServer(["--data", data], env);
  onTestFinished(() => server.stop("SIGKILL"));
  return server;
}

/** Several clients save until `until` ends or the server does. Gives the texts that were acknowledged. */
async function saveUntil(client, until) {
  const saved = [];
  let isOver = false;
  async function keepSaving(writer) {
    while (!isOver)
      saved.push((await client.create(`${writer} ${crypto.randomUUID()} ${"word ".repeat(200)}`)).content);
  }
  const writers = Promise.allSettled([1, 2, 3, 4].map(keepSaving));
  await expect.poll(() => saved.length).toBeGreaterThan(40);
  await until(saved).finally(() => (isOver = true));
  await writers;
  return saved;
}

const contentsOf = async (client) => (await allPages(client, "memos?pageSize=1000")).map(({ content }) => content);

test("after SIGKILL under writes, every acknowledged note is there", async () => {
  const data = temporaryFolder();
  let server = await serve(data);
  const { token } = await server.signUp("ann");
  const saved = [];
  for (let round = 0; round < 3; round++) {
    saved.push(...(await saveUntil(server.withToken(token), () => server.stop("SIGKILL"))));
    server = await serve(data);
  }
  expect(await contentsOf(server.withToken(token))).toEqual(expect.arrayContaining(saved));
  expect(await server.withToken(token).post("storage:check")).toEqual({ ok: true, problems: [] });
});

test("a backup during writes is whole, and a server runs on it", async () => {
  const [data, copy] = [temporaryFolder(), join(temporaryFolder(), "monday")];
  const server = await serve(data);
  const ann = await server.signUp("ann");
  const file = await ann.upload("scan.txt", "the scan");
  let before = [];
  await saveUntil(ann, async (saved) => {
    before = [...saved];
    expect(await run(["backup", copy, "--data", data])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("1 file"),
    });
  });
  const restored = await (await serve(copy)).returnAsAdmin("ann");
  expect(await contentsOf(restored)).toEqual(expect.arrayContaining(before));
  expect([
    await (await restored.fetch(`/file/${file.name}`)).text(),
    (await restored.post("storage:check")).ok,
  ]).toEqual(["the scan", true]);
  expect(await run(["backup", copy, "--data", data])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("not empty"),
  });

  const last = await ann.create("only in the log");
  await server.stop("SIGKILL");
  const second = temporaryFolder();
  expect((await run(["backup", second], { env: { SATCHEL_DATA: data } })).status).toBe(0);
  expect((await (await (await serve(second)).returnAsAdmin("ann")).get(last.name)).content).toBe("only in the log");
});

test("reset-password rescues an admin, whether or not the server runs", async () => {
  const data = temporaryFolder();
  const server = await serve(data);
  const ann = await server.signUp("ann");
  const [, password] = /password: (\S+)/.exec((await run(["reset-password", "--data", data])).stdout);
  expect([
    await ann.status("GET", "auth/me"),
    await (await server.signIn("ann", password)).status("GET", "auth/me"),
  ]).toEqual([401, 200]);
  expect(await run(["reset-password", "kim", "--data", data])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"kim" was not found'),
  });
  await server.stop();
  await run(["reset-password", "ann", "--password-stdin", "--data", data], { input: "my very own\r\n" });
  expect(await (await (await serve(data)).signIn("ann", "my very own")).status("GET", "auth/me")).toBe(200);
});

test("it listens on loopback, keeps a second server out, logs no secret, and stops cleanly", async () => {
  const data = temporaryFolder();
  const server = await serve(data, { SATCHEL_INSTANCE_URL: "https://notes.test/" });
  expect([server.origin, await (await fetch(`${server.origin}/healthz`)).text()]).toEqual([
    expect.stringContaining("127.0.0.1"),
    "Service ready.",
  ]);
  expect(await run(["server", "--port", "0", "--data", data])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`process ${server.pid}`),
  });
  const ann = await server.signUp("ann");
  expect((await ann.get("instance/profile")).instanceUrl).toBe("https://notes.test");
  const token = (await ann.post(`${(await ann.create("x")).name}/shares`, {})).name.split("/").at(-1);
  for (const path of [`shares/${token}/memo`, `/memos/shares/${token}`, `search?q=diagnosis&share_token=${token}`])
    await ann.fetch(path);
  const events = (await ann.fetch("sse")).text();
  expect([await server.stop(), await events]).toEqual([0, ": connected\n\n"]);
  expect(server.output()).toMatch(/127.0.0.1 GET \/api\/v1\/search 200 \d+ms/);
  expect([token, ann.token, "diagnosis", PASSWORD].filter((secret) => server.output().includes(secret))).toEqual([]);
  expect(readdirSync(data).sort()).toEqual(["files", "satchel.db", "satchel.reserve", "satchel.used", "stamps", "tmp"]);
});

test("a file that is no database is refused, and left as it is", async () => {
  const data = temporaryFolder();
  writeFileSync(join(data, "satchel.db"), "not a database ".repeat(100));
  expect(await run(["server", "--port", "0", "--data", data])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("damaged"),
  });
  expect([readFileSync(join(data, "satchel.db"), "utf8").length, existsSync(join(data, "satchel.lock"))]).toEqual([
    1500,
    false,
  ]);
});

test.each([
  [["serve"], 'no command "serve"'],
  [["--data", "x"], "Did you mean satchel server?"],
  [["server", "--instance-url", "notes.test"], "--instance-url must be"],
  [["server", "--allow-address", "10.0.0.0/40"], "not an address or a range"],
  [["backup"], "name the folder"],
])("satchel %j is refused with its cause", async (args, cause) => {
  expect(await run(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});
