import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";

const COMMAND = "dist-server/satchel.js";
const run = (...args) => spawnSync(process.execPath, [COMMAND, ...args], { encoding: "utf8" });

async function takePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { port: String(server.address().port), release: () => new Promise((resolve) => server.close(resolve)) };
}

test("serves the app, and sends a note's path on to its screen", async () => {
  const { port, release } = await takePort();
  await release();
  const child = spawn(process.execPath, [COMMAND, "--port", port]);
  onTestFinished(() => child.kill());
  expect(String((await once(child.stdout, "data"))[0])).toContain(`http://localhost:${port}/`);
  const get = (path) => fetch(`http://127.0.0.1:${port}${path}`, { redirect: "manual" });
  expect(await (await get("/")).text()).toContain("<title>Satchel</title>");
  expect((await get("/memos/abc")).headers.get("Location")).toBe("/#/memos/abc");
  expect((await get("/..%2fpackage.json")).status).toBe(404);
});

test("fails if its port is taken, and tries no other", async () => {
  const { port, release } = await takePort();
  onTestFinished(release);
  expect(run("--port", port)).toMatchObject({ status: 1, stderr: expect.stringContaining("already in use") });
});

test("explains itself, and names a bad option", () => {
  expect(run("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--port") });
  expect(run("--port", "http")).toMatchObject({ status: 2, stderr: expect.stringContaining('not "http"') });
  expect(run("--prot")).toMatchObject({ status: 2, stderr: expect.stringContaining("--prot") });
});
