import { expect, test } from "vitest";
import { DAY, startCore } from "../support/core.ts";
import { syncAll } from "../support/sync.ts";
import { importFolder } from "../support/transfer.ts";
import { unlockedCore } from "../support/vault.ts";
import { pairWith } from "../sync/helpers.ts";
import { addScript, runDue } from "./helpers.ts";

const resultsDue = async (core) => (await runDue(core)).map(({ result }) => result);
const dueIn = async (core) => (await core.get("scripts?timeZone=UTC")).dueIn;

test("a new note triggers at once, and a changed one when it has rested", async () => {
  const core = startCore();
  await addScript(core, "return params", "created", "changed");
  expect(await dueIn(core)).toBeUndefined();
  const { name } = await core.create("a");
  expect(await resultsDue(core)).toEqual([{ event: "created", note: name }]);
  for (const content of ["ab", "abc"]) {
    await core.patch(name, { content });
    core.pass(1.5);
    expect([await resultsDue(core), await dueIn(core)]).toEqual([[], 500]);
  }
  core.pass(0.5);
  expect(await resultsDue(core)).toEqual([{ event: "changed", note: name }]);
  expect(await dueIn(core)).toBeUndefined();
});

test("a due run outlasts a restart, and a clock that is set back", async () => {
  const core = startCore();
  const { name } = await core.create("a");
  core.pass(DAY);
  await addScript(core, "return params.note", "changed");
  await core.post(`${name}/attributes`, { key: "status" });
  expect(await resultsDue(startCore({ database: core.database }))).toEqual([name]);
});

test("a daily script runs once in each local day", async () => {
  const core = startCore();
  await addScript(core, "return params.date", "daily");
  expect(await dueIn(core)).toBe(0);
  expect([await resultsDue(core), await resultsDue(core)]).toEqual([["2026-03-04"], []]);
  expect(core.clock.now + (await dueIn(core))).toBe(Date.parse("2026-03-05"));
  core.pass(3 * DAY);
  expect(await resultsDue(core)).toEqual(["2026-03-07"]);
});

test("a script that finds nothing more to do comes to rest", async () => {
  const core = startCore();
  const { name } = await core.create("one two");
  const source = 'await api.label(params.note, "words", (await api.read(params.note)).content.split(" ").length)';
  await addScript(core, source, "changed");
  await core.patch(name, { content: "one two three" });
  core.pass(2);
  expect((await runDue(core)).map(({ error }) => error)).toEqual([undefined, undefined]);
  expect((await core.get(name)).attributes).toMatchObject([{ key: "words", value: "3" }]);
});

test("a script that triggers itself is stopped and turned off, until it is enabled again", async () => {
  const core = startCore();
  const script = await addScript(
    core,
    'for (let i = 0; i < 10; i++) await api.create({ content: "#more" })',
    "created",
  );
  await core.create("first");
  expect((await runDue(core)).map(({ error }) => error)).toEqual([
    undefined,
    expect.stringMatching(/triggering itself/),
  ]);
  expect(await core.search("#more")).toHaveLength(11);
  await core.create("second");
  expect(await runDue(core)).toEqual([]);
  expect(await core.get(`${script.name}/script`)).toMatchObject({ enabled: false, stopped: true });
  expect(await core.patch(`${script.name}/script`, { enabled: true })).toMatchObject({ enabled: true, stopped: false });
});

test("two scripts that trigger each other are stopped", async () => {
  const core = startCore();
  const { name } = await core.create("x");
  const turning = (from, to) =>
    `if ((await api.read(params.note)).content === "${from}") await api.update(params.note, { content: "${to}" })`;
  await addScript(core, turning("ping", "pong"), "changed");
  await addScript(core, turning("pong", "ping"), "changed");
  await core.patch(name, { content: "ping" });
  core.pass(2);
  expect((await runDue(core)).flatMap(({ error }) => error ?? [])).toContainEqual(
    expect.stringMatching(/triggering itself/),
  );
  expect(await dueIn(core)).toBeUndefined();
});

test("one script's failure is reported, and keeps neither the note nor the next script back", async () => {
  const core = startCore();
  await addScript(core, 'throw new Error("broken")', "created");
  await addScript(core, "return 1", "created");
  await runDue(core);
  await core.create("kept");
  expect(await runDue(core)).toMatchObject([{ error: "Error: broken (line 1)" }, { result: 1 }]);
});

test("imports, protected notes, deletions and other people's notes trigger nothing", async () => {
  const core = await unlockedCore();
  const old = await core.create("old");
  await addScript(core, "return params", "created", "changed");
  await importFolder(core, { "a.md": "imported" });
  await core.secret("secret");
  await core.remove(old.name);
  await core.user("other").create({ content: "theirs", visibility: "PUBLIC" });
  expect(await dueIn(core)).toBeUndefined();
});

test("sync triggers nothing, and a run that was queued is dropped once its script is changed elsewhere", async () => {
  const { laptop, phone } = await pairWith();
  const script = await addScript(laptop, "return 1", "created");
  await phone.create("from the phone");
  await syncAll(laptop, phone);
  expect(await dueIn(laptop)).toBeUndefined();
  await laptop.create("here");
  await phone.patch(script.name, { content: "return 2" });
  await syncAll(phone, laptop);
  expect([await dueIn(laptop), await runDue(laptop)]).toEqual([0, []]);
});
