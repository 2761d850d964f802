import { expect, test } from "vitest";
import { LIMITS } from "../../../worker/core/kernel/platform/sandbox.ts";
import { sandbox, startCore } from "../support/core.ts";
import { addScript, failureOf, resultOf, run } from "./helpers.ts";

const impatientCore = () =>
  startCore({ sandbox: (task, call) => sandbox(task, call, { ...LIMITS, busySeconds: 0.2 }) });

test("a note is the body of an async function of api and params", async () => {
  const source = 'console.log("got", params, 1n, undefined); return { sum: await params.a + params.b_c } // done';
  expect(await run(startCore(), source, { a: 1, b_c: 2 })).toEqual({
    result: { sum: 3 },
    logs: ['got {"a":1,"b_c":2} 1 undefined'],
  });
});

test("a run needs no body, and gives null for nothing", async () => {
  const core = startCore();
  const { name } = await addScript(core, "console.log(params)");
  expect(await core.post(`${name}:run`)).toEqual({ result: null, logs: ["{}"] });
});

test("a failure names its line, and keeps the logs", async () => {
  const core = startCore();
  const { name } = await addScript(core, 'console.log("before");\n\nmissing();');
  expect(await core.send("POST", `${name}:run`, {})).toEqual({
    status: 400,
    json: {
      code: 9,
      message: "ReferenceError: 'missing' is not defined (line 3)",
      messageInfo: { text: "ReferenceError: 'missing' is not defined (line 3)" },
      details: [{ reason: "SCRIPT_FAILED", logs: ["before"] }],
    },
  });
});

test.each([
  ["1;\nlet = = 1", /^SyntaxError: .* \(line 2\)$/],
  ['throw "plain"', /^plain$/],
  ['\nawait api.read("memos/none")', /^Error: api.read: .*not found.* \(line 2\)$/],
  ["const loop = {}; loop.loop = loop; return loop", /circular/],
  ["await new Promise(() => {})", /will never happen/],
  ["const deeper = () => deeper() + 1; deeper()", /stack/i],
  ['JSON.parse("[".repeat(1e6))', /stack/i],
  ['return "x".repeat(2e6)', /result is longer than 1000000/],
  ['await import("https://example.org/x.js")', /could not load module/],
  ["for (;;) api.search()", /after 2000 calls/],
  ["for (;;) try { await api.dayNote(null, { create: false }) } catch {}", /after 2000 calls/],
  ["new ArrayBuffer(100e6)", /more than 64 MB/],
  ["const kept = []; for (;;) kept.push(new Uint8Array(1e6))", /more than 64 MB/],
  ["const kept = []; for (;;) kept.push({ a: [1, 2, 3] })", /more than 64 MB/],
])("%s fails clearly, and the next run is sound", async (source, message) => {
  const core = startCore();
  expect(await failureOf(core, source)).toMatch(message);
  expect(await resultOf(core, "return 1 + 1")).toBe(2);
  expect(core.reported).toEqual([]);
});

test.each([
  "for (;;);",
  "for (;;) try { for (;;); } catch {}",
  "for (;;) await null",
  "const again = () => Promise.resolve().then(again); again(); return 1",
  "await api.search(); for (;;);",
  '/(a+)+b/.test("a".repeat(60))',
])("%s is stopped", async (source) => {
  expect(await failureOf(impatientCore(), source)).toMatch(/stopped after 0.2 seconds.*endless loop/);
});

test("there is no DOM, network, storage or timer, and a run leaves nothing behind", async () => {
  const core = startCore();
  await run(core, "globalThis.left = 1");
  const names =
    "left fetch XMLHttpRequest WebSocket document window self indexedDB localStorage setTimeout process std os";
  const source = 'const all = await api.read.constructor("return this")(); return params.filter((name) => name in all)';
  expect(await resultOf(core, source, [...names.split(" "), "JSON"])).toEqual(["JSON"]);
});

test("logs are cut off", async () => {
  const { logs } = await run(startCore(), 'for (let i = 0; i < 999; i++) console.log("x".repeat(9999))');
  expect(logs).toHaveLength(201);
  expect([logs[0].length, logs[200]]).toEqual([2000, "Only the first 200 lines are kept."]);
});

test("any text crosses whole", async () => {
  const text = 'nul \0, quote ", 笔记 🎒, line\u2028end';
  expect(await resultOf(startCore(), "return params", text)).toBe(text);
});

test("only so many run at once", async () => {
  const gate = [];
  const core = startCore({ sandbox: (...task) => new Promise((open) => gate.push(open)).then(() => sandbox(...task)) });
  const { name } = await addScript(core, "return 1");
  const running = [1, 2, 3].map(() => core.status("POST", `${name}:run`, {}));
  await expect.poll(() => gate.length).toBe(3);
  expect(await core.status("POST", `${name}:run`, {})).toBe(429);
  for (const open of gate) open();
  expect(await Promise.all(running)).toEqual([200, 200, 200]);
});
