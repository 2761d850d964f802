import { expect, test } from "vitest";
import { coreWith, ON_SERVER } from "../support/core.ts";
import { unlockedCore } from "../support/vault.ts";

const asFilter = (search) => `search(${JSON.stringify(search)})`;
const saveView = (core, filter) => core.post("users/owner/views", { title: "View", filter });
const filterOf = async (core, view) => (await core.get(view.name)).filter;
const rename = (core, from, to) => core.post("tags:rename", { from, to });
const found = async (core, filter) =>
  (await core.get(`memos?filter=${encodeURIComponent(filter)}`)).memos.map(({ name }) => name);

/** A view and a saved search find the same notes after the rename, and read as they did after its undo. */
async function expectSearchToFollow(core, before, after, from = "work", to = "job") {
  const view = await saveView(core, asFilter(before));
  const saved = await core.create({ type: "SEARCH", content: before });
  const read = async () => [await filterOf(core, view), (await core.get(saved.name)).content];
  const notes = await found(core, view.filter);
  const preview = await core.get(`tags:previewRename?${new URLSearchParams({ from, to, q: before })}`);
  const job = await rename(core, from, to);
  expect(await read()).toEqual([asFilter(after), after]);
  expect(preview.q).toBe(after);
  expect(await found(core, asFilter(after))).toEqual(notes);
  await core.post(`${job.name}:undo`);
  expect(await read()).toEqual([asFilter(before), before]);
}

test.each([
  ["#work", "#job"],
  ["#WÖRK/Calls  OR #home", "#job/Calls OR #home"],
  ["one  -#work/calls", "one  -#job/calls"],
  ["#workshop OR #home/work", "#workshop OR #home/work"],
])("the search %j follows a rename, and follows back", async (before, after) => {
  const core = await coreWith("one #work", "one #work/calls", "#workshop", "#home/work");
  await expectSearchToFollow(core, before, after);
});

test.each([
  ["#work", "#work OR #job"],
  ["note -#work", "note -#work -#job"],
  ["#home OR -#work", "#home OR -#work #home OR -#job"],
  ["#work/calls", "#job/calls"],
  ["#work=hard", "#work=hard"],
])("%j goes on finding a label with the tag's name", async (before, after) => {
  const core = await coreWith("note #work/calls", "note #work #home", "note");
  await core.post(`${(await core.create("labelled note")).name}/attributes`, { key: "Work", value: "hard" });
  await expectSearchToFollow(core, before, after);
});

test("a search goes on finding a tag that differs in case", async () => {
  await expectSearchToFollow(await coreWith("#work", "#Work"), "#work", "#work OR #job");
  await expectSearchToFollow(await coreWith("#work", "#Work"), "#work", "#Work", "work", "Work");
});

test("a search follows a tag below its own name", async () => {
  await expectSearchToFollow(await coreWith("#a", "#a/c"), "#a/c", "#a/b/c", "a", "a/b");
});

test.each([
  ['"work" in tags', '"job" in tags'],
  [`tag in ['work/calls', "Work"] && !pinned`, 'tag in ["job/calls", "Work"] && !pinned'],
  ['sets.intersects(tags, ["work"]) == true', 'sets.intersects(tags, ["job"]) == true'],
  ['tags.exists(t, t.startsWith("work/") || "work" == t)', 'tags.exists(t, t.startsWith("job/") || "job" == t)'],
  ['title == "work" || search("#work")', 'title == "work" || search("#job")'],
])("the filter %s follows a rename, and follows back", async (before, after) => {
  const core = await coreWith("#work", "#work/calls", "#home");
  const view = await saveView(core, before);
  const notes = await found(core, before);
  const job = await rename(core, "work", "job");
  expect([await filterOf(core, view), await found(core, after)]).toEqual([after, notes]);
  await core.post(`${job.name}:undo`);
  expect(await filterOf(core, view)).toBe(before);
});

test("undoing a merge gives each view its own tag again, and keeps later edits", async () => {
  const core = await coreWith("#work", "#job");
  const work = await saveView(core, asFilter("#work"));
  const other = await saveView(core, asFilter("#job"));
  const job = await rename(core, "work", "job");
  await core.patch(work.name, { filter: asFilter("#job is:pinned") });
  await core.post(`${job.name}:undo`);
  expect(await filterOf(core, work)).toBe(asFilter("#work is:pinned"));
  expect(await filterOf(core, other)).toBe(asFilter("#job"));
});

test("searches that were saved after a rename follow its undo", async () => {
  const core = await coreWith("#work");
  const job = await rename(core, "work", "job");
  const view = await saveView(core, '"job" in tags');
  const saved = await core.create({ type: "SEARCH", content: "#job" });
  await core.post(`${job.name}:undo`);
  expect([await filterOf(core, view), (await core.get(saved.name)).content]).toEqual(['"work" in tags', "#work"]);
});

test("another user's views stay", async () => {
  const core = await coreWith("#work");
  const other = core.user("other");
  const view = await other.post("users/other/views", { title: "View", filter: asFilter("#work") });
  await rename(core, "work", "job");
  expect(await filterOf(other, view)).toBe(asFilter("#work"));
});

test.skipIf(ON_SERVER).each(["locked", "unlocked"])(
  "views go on finding %s notes, which keep the old tag",
  async (state) => {
    const core = await unlockedCore();
    await core.secret("secret #work");
    await core.create("plain #work");
    await core.create("#home");
    const filters = [asFilter("#work"), '"work" in tags', 'tags.all(t, t != "work")'];
    const views = await Promise.all(filters.map((filter) => saveView(core, filter)));
    const findings = () => Promise.all(views.map(async (view) => found(core, await filterOf(core, view))));
    const before = await findings();
    if (state === "locked") await core.lock();
    await rename(core, "work", "job");
    if (state === "locked") await core.unlock();
    expect(before.map((notes) => notes.length)).toEqual([2, 2, 1]);
    expect(await findings()).toEqual(before);
  },
);
