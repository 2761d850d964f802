import { expect, test } from "vitest";
import { deleteMeta } from "../../../worker/core/kernel/sql/meta.ts";
import { startCore } from "../support/core.ts";
import { syncAll } from "../support/sync.ts";
import { exportZip, importFile } from "../support/transfer.ts";
import { MARKER, markedIn, unlockedCore } from "../support/vault.ts";
import { pairWith } from "../sync/helpers.ts";
import { addScript, code, isEnabled, resultOf, runDue } from "./helpers.ts";

const enable = (client, { name }, extra) => client.patch(`${name}/script`, { enabled: true, ...extra });
const reasonOf = async (client, { name }) => (await client.send("POST", `${name}:run`, {})).json.details?.[0].reason;

test("code that is written here runs, however it is put together", async () => {
  const core = startCore();
  const note = await core.create({ title: "Later" });
  await core.patch(note.name, { type: "CODE" });
  await core.patch(note.name, { content: "return 1" });
  await core.patch(note.name, { language: "JS" });
  await core.post(`${note.name}/attributes:set`, { key: "Run", values: ["Daily"] });
  expect((await core.post(`${note.name}:run`)).result).toBe(1);
  expect((await core.get("scripts")).scripts).toMatchObject([{ title: "Later", enabled: true, triggers: ["daily"] }]);
});

test("a script comes through an archive whole, and waits to be enabled", async () => {
  const [source, core] = [startCore(), startCore()];
  const script = await addScript(source, "return 7", "daily");
  await importFile(core, await exportZip(source));
  expect(await core.get(`${script.name}/script`)).toMatchObject({
    content: "return 7",
    triggers: ["daily"],
    enabled: false,
  });
  expect(await runDue(core)).toEqual([]);
  await core.patch(script.name, { content: "return 8" });
  await core.post(`${script.name}/attributes`, { key: "run", value: "button" });
  expect(await reasonOf(core, script)).toBe("SCRIPT_DISABLED");
  await enable(core, script);
  expect(await runDue(core)).toMatchObject([{ result: 8 }]);
});

test("an import that changes a script disables it, and one that does not leaves it", async () => {
  const [source, core] = [startCore(), startCore()];
  const script = await addScript(source, "return 1");
  await importFile(core, await exportZip(source));
  await enable(core, script);
  await importFile(core, await exportZip(source));
  expect(await isEnabled(core, script)).toBe(true);
  source.pass(60);
  await source.patch(script.name, { content: "return 2" });
  await importFile(core, await exportZip(source));
  expect(await core.get(`${script.name}/script`)).toMatchObject({
    enabled: false,
    changed: true,
    enabledContent: "return 1",
  });
});

test("sync brings a script disabled, and disables one whose text or triggers it changes", async () => {
  const { laptop, phone } = await pairWith();
  const script = await addScript(laptop, "return 1");
  const enabledAfter = async (change) => {
    await change;
    await syncAll(laptop, phone);
    return [await isEnabled(laptop, script), await isEnabled(phone, script)];
  };
  expect(await enabledAfter()).toEqual([true, false]);
  expect(await enabledAfter(enable(phone, script))).toEqual([true, true]);
  expect(await enabledAfter(laptop.patch(script.name, { pinned: true, title: "Renamed" }))).toEqual([true, true]);
  expect(await enabledAfter(phone.patch(script.name, { content: "return 2" }))).toEqual([false, true]);
  await enable(laptop, script);
  expect(await enabledAfter(laptop.post(`${script.name}/attributes`, { key: "run", value: "daily" }))).toEqual([
    true,
    false,
  ]);
});

test("a copy, a template or another type does not enable foreign code", async () => {
  const { laptop, name, names } = await pairWith(code("return 1"), "return 2");
  const filled = await laptop.create(code(""));
  await laptop.post(`${filled.name}/attributes`, { type: "RELATION", key: "template", value: name });
  const notes = [
    await laptop.post(`${name}:duplicate`, {}),
    await laptop.post(`memos?template=${name}`, code("")),
    await laptop.patch(names[1], { type: "CODE", language: "javascript" }),
    filled,
  ];
  for (const note of notes)
    expect(await laptop.get(`${note.name}/script`)).toMatchObject({
      content: expect.stringMatching(/return/),
      enabled: false,
    });
});

test("code that a script writes or changes is not enabled", async () => {
  const core = startCore();
  const [changed, labelled] = [await addScript(core, "return 1"), await addScript(core, "return 2")];
  const made = await resultOf(
    core,
    `await api.update(params.changed, { content: "return 3" });
     await api.label(params.labelled, "run", "daily");
     return api.create({ type: "CODE", language: "javascript", content: "return 4" })`,
    { changed, labelled },
  );
  for (const script of [changed, labelled, made]) expect(await reasonOf(core, script)).toBe("SCRIPT_DISABLED");
});

test("only the text that was read is enabled", async () => {
  const { laptop, name } = await pairWith(code("return 1"));
  const { etag } = await laptop.get(`${name}/script`);
  await laptop.patch(name, { content: "return 2" });
  await expect(enable(laptop, { name }, { etag })).rejects.toThrow(/409: The code has changed/);
});

test("a database that has become another device's has nothing enabled", async () => {
  const core = startCore();
  const script = await addScript(core, "return 1");
  expect(await isEnabled(startCore({ database: core.database }), script)).toBe(true);
  deleteMeta(core.sql, "device");
  expect(await isEnabled(startCore({ database: core.database }), script)).toBe(false);
});

test("protecting a script stops it, and leaves no copy of its text", async () => {
  const core = await unlockedCore();
  const script = await addScript(core, `return "${MARKER}"`, "changed");
  await core.protect(script);
  await core.patch(script.name, { content: `return "${MARKER}!"` });
  await core.finishChores();
  expect((await core.send("POST", `${script.name}:run`, {})).json.message).toBe("A protected note cannot run.");
  expect(await markedIn(core)).toEqual([]);
});

test("the list leaves out code that is merely kept", async () => {
  const { laptop } = await pairWith(code("foreign()"));
  const [, , theme] = await Promise.all(
    ["python", "html", "css"].map((language) => laptop.create(code("x", language))),
  );
  await laptop.post(`${theme.name}/attributes`, { key: "theme" });
  await laptop.remove((await addScript(laptop, "trashed", "daily")).name);
  expect((await laptop.get("scripts")).scripts).toMatchObject([{ name: theme.name, kind: "THEME", enabled: true }]);
});
