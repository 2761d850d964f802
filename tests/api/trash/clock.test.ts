import { expect, test } from "vitest";
import { DAY, startCore } from "../support/core.ts";
import { importFolder } from "../support/transfer.ts";

const trashed = (core) => core.contents("memos?state=DELETED");

async function coreWithTrash(options) {
  const core = startCore(options);
  await core.remove((await core.create("binned")).name);
  return core;
}

test("a clock that is 40 days fast for a moment costs no note, file, version or Undo", async () => {
  const core = await coreWithTrash();
  await core.remove((await core.upload("binned.txt")).name);
  const { name } = await core.create("0");
  for (const content of ["1", "2", "3"]) {
    core.pass(600);
    await core.patch(name, { content });
  }
  const report = await importFolder(core, { "a.md": "imported" });
  core.pass(40 * DAY);
  await core.finishChores();
  core.pass(5);
  await core.finishChores();
  core.pass(-40 * DAY);
  await core.finishChores();
  expect(await trashed(core)).toEqual(["binned"]);
  expect((await core.get("attachments?state=DELETED")).attachments).toHaveLength(1);
  expect((await core.get(`${name}/revisions`)).revisions).toHaveLength(3);
  expect((await core.post(`${report.name}:undo`)).state).toBe("UNDONE");
  await core.liveThrough(31 * DAY);
  expect(await trashed(core)).toEqual([]);
});

test.each([40, 4000])("after a jump of %i days that stays, a note has the rest of its 30 days", async (days) => {
  const core = await coreWithTrash();
  await core.liveThrough(10 * DAY);
  core.pass(days * DAY);
  await core.finishChores();
  await core.remove((await core.create("later")).name);
  await core.liveThrough(19 * DAY);
  expect(await trashed(core)).toEqual(["later", "binned"]);
  await core.liveThrough(2 * DAY);
  expect(await trashed(core)).toEqual(["later"]);
  await core.liveThrough(10 * DAY);
  expect(await trashed(core)).toEqual([]);
});

test("a note that is deleted while the clock is 40 days slow is not erased when that is put right", async () => {
  const core = startCore();
  const { name } = await core.create("binned");
  core.pass(-40 * DAY);
  await core.remove(name);
  core.pass(40 * DAY);
  await core.liveThrough(20 * DAY);
  expect(await trashed(core)).toEqual(["binned"]);
});

test("a device that starts with a fast clock erases nothing, also with a database that has no readings yet", async () => {
  const core = await coreWithTrash();
  core.sql.run("DELETE FROM meta WHERE key = 'clockJumps'");
  const restarted = startCore({ database: { sql: core.sql } });
  restarted.pass(40 * DAY);
  await restarted.finishChores();
  expect(await trashed(restarted)).toEqual(["binned"]);
});

test("the trash of a device that is opened once a week is emptied within ten weeks", async () => {
  const core = await coreWithTrash();
  for (let week = 1; week <= 10; week++) {
    core.pass(7 * DAY);
    await core.finishChores();
    if (week === 4) expect(await trashed(core)).toEqual(["binned"]);
  }
  expect(await trashed(core)).toEqual([]);
});
