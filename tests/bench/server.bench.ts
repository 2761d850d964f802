import { fork } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { test } from "@playwright/test";
import { PASSWORD } from "../api/support/client.ts";
import { seededRandom } from "../api/support/random.ts";
import { makeContent } from "./support/corpus.ts";
import { databaseBytes } from "./support/library.ts";
import { load, send } from "./support/load.ts";
import { leastTarget, printTable, target } from "./support/measure.ts";
import { spawnOnDisk } from "./support/sync-server.ts";
import { USERNAMES } from "./support/team.ts";

const [WARM_UP_SECONDS, SECONDS, BARE_SECONDS] = [3, 15, 4];

test("the server, with 100,000 notes and 50 users on 32 connections", async () => {
  const running = [];
  try {
    await measure(await spawnOnDisk(running, await databaseBytes(100_000, "team")));
  } finally {
    for (const stop of running) await stop();
  }
});

async function measure(server) {
  const users = [];
  for (const username of USERNAMES) {
    const passwordCredentials = { username, password: PASSWORD };
    users.push({
      username,
      token: (await server.withToken().post("auth/signin", { passwordCredentials })).accessToken,
    });
  }
  const random = seededRandom(6);
  const asAnyone = (make) => () => {
    const { username, token } = users[Math.floor(random() * users.length)];
    return { token, ...make(username) };
  };
  const page = (query) => ({
    least: 500,
    next: asAnyone((username) => ({ path: `memos?pageSize=30${query(username)}` })),
    isRight: (body) => body.latin1Slice().split('"name":"memos/').length > 30,
  });
  const workloads = {
    "first page, own notes": page((username) => `&filter=${encodeURIComponent(`creator == "users/${username}"`)}`),
    "first page, own and shared": page(() => ""),
    save: {
      least: 300,
      next: asAnyone(() => ({ path: "memos", method: "POST", body: { content: makeContent(random) } })),
      isRight: (body) => body.includes('"name":"memos/'),
    },
  };

  const results = [];
  for (const [name, { next, isRight, least }] of Object.entries(workloads)) {
    await load(server.origin, WARM_UP_SECONDS, next, isRight);
    const satchel = await load(server.origin, SECONDS, next, isRight);
    const { body } = await send(server.origin, undefined, next());
    results.push({ name, least, ...satchel, bytes: body.length, bare: await loadBare(body, next, isRight) });
  }

  printTable([
    ["", "a second", "median, ms", "p99, ms", "reply, bytes", "bare Node, a second", "its p99, ms"],
    ...results.map(({ name, rate, median, p99, bytes, bare }) => [
      ...[name, rate.toFixed(0), median.toFixed(1), p99.toFixed(1), bytes],
      ...[bare.rate.toFixed(0), bare.p99.toFixed(1)],
    ]),
  ]);
  for (const { name, least, rate, p99, errors } of results) {
    leastTarget(name, rate, least, " a second");
    target(`${name}, p99`, p99, 200, " ms");
    target(`${name}, errors`, errors, 0, "");
  }
  const [, kibibytes] = /^VmHWM:\s+(\d+)/m.exec(await readFile(`/proc/${server.pid}/status`, "utf8"));
  target("the server's peak resident memory", (kibibytes * 1024) / 1e6, 200, " MB");
}

async function loadBare(body, next, isRight) {
  const child = fork("tests/bench/support/bare-server.mjs", { execArgv: [] });
  child.send(body.toString());
  const [port] = await once(child, "message");
  return load(`http://127.0.0.1:${port}`, BARE_SECONDS, next, isRight).finally(() => child.kill());
}
