import { expect, test } from "vitest";
import { coreWith, startCore } from "../support/core.ts";

const NOTES = {
  tea: { content: "Green TÉA #drink/hot #done", pinned: true, createTime: "2026-03-03T23:30:00Z" },
  task: { content: "TODO42 [a](b)\n- [x] `c` #drink", visibility: "PUBLIC", createTime: "2026-01-01T12:00:00Z" },
  bare: { content: "100% plain", visibility: "PROTECTED", createTime: "2024-02-29T00:00:00Z" },
};
const core = await coreWith(...Object.values(NOTES));
const labels = (contents) =>
  contents.map((content) => Object.keys(NOTES).find((key) => NOTES[key].content === content)).join(" ");

test.each([
  ['creator == "users/owner"', "tea task bare"],
  ["creator=='users/1'", ""],
  ["creator_id == 1 && !pinned", "task bare"],
  ['visibility in ["PUBLIC", "PROTECTED"]', "task bare"],
  ['content.contains("téa") || content.contains("%")', "tea bare"],
  ['content.contains("tea")', ""],
  ['content.startsWith("green") || content.endsWith("PLAIN")', "tea bare"],
  ['content.matches("^TODO[0-9]+")', "task"],
  ['content == "100% plain"', "bare"],
  ["size(tags) == 0 || size(content) > 28", "task bare"],
  ["pinned == true", "tea"],
  ["has_link != false && has_code && has_task_list && !has_incomplete_tasks && !has_location", "task"],
  ['tag in ["drink"]', "tea task"],
  ['"drink" in tags && !("done" in tags)', "task"],
  ['"Drink" in tags', ""],
  ['tags.exists(t, t.startsWith("drink/"))', "tea"],
  ['tags.all(t, t.contains("drink"))', "task"],
  ['tags.exists_one(t, t.startsWith("d"))', "task"],
  ['sets.contains(tags, ["drink", "done"])', "tea"],
  ['sets.intersects(tags, ["none", "drink"])', "tea task"],
  ['sets.equivalent(tags, ["drink"])', "task"],
  ["created_ts >= timestamp(1767225600) && created_ts < timestamp(1767312000)", "task"],
  ["created_ts >= 1767225600 && created_ts < 1767312000", "task"],
  ["created_ts > now() - 60 * 60 * 24", "tea"],
  ['updated_ts > now - duration("5h37m")', "tea"],
  ['updated_ts > now - duration("5h36m")', ""],
  ['created_ts < timestamp("2025-06-01T00:00:00Z")', "bare"],
  ["created_ts.getMonth() == now.getMonth()", "tea"],
  ["created_ts.getDate() == 29 && created_ts.getDayOfMonth() == 28 && created_ts.getDayOfWeek() == 4", "bare"],
  ["created_ts.getDayOfYear() == 0 && created_ts.getHours() == 12 && created_ts.getFullYear() == 2026", "task"],
  ['search("tea OR plain")', "tea bare"],
  ['content.contains("\'); DROP TABLE notes; --")', ""],
  ["tag in []", ""],
])("%s", async (filter, expected) => {
  expect(labels(await core.filter(filter))).toBe(expected);
});

test.each([
  ["pinned &&", "character 10"],
  ['pinned && tag == "a"', "tag in"],
  ["pinned && colour", "“colour” is not a field that is true or false, at character 11"],
  ['created_ts > "today"', "a number is expected, at character 14"],
  ['content.matches("(")', "character 17"],
  ['content.matches("(a{999}){999}")', "regular expression"],
  ['now > duration("soon")', "1h30m"],
  ["constructor", "constructor"],
  ["filename == 'a'", "filename"],
  [`${"(".repeat(500)}pinned${")".repeat(500)}`, "maxDepth"],
  [`${"!".repeat(3000)}pinned`, "filter: "],
  [`1${"+1".repeat(1500)} > 0`, "filter: "],
])("%s is refused", async (filter, cause) => {
  const { status, json } = await core.send("GET", `memos?filter=${encodeURIComponent(filter)}`);
  expect([status, json.message]).toEqual([400, expect.stringContaining(cause)]);
});

test("a pattern that backtracks elsewhere is answered, and one that costs too much is refused", async () => {
  const core = await coreWith(`${"a".repeat(200_000)}!`);
  expect(await core.filter('content.matches("(a+)+$")')).toEqual([]);
  await expect(core.filter('content.matches("(a|b)*a(a|b){900}c")')).rejects.toThrow("too long");
});

test("a filter gives up when its time is over", async () => {
  let now = 0;
  const core = startCore({ now: () => now++ * 1000 });
  for (let index = 0; index < 10; index++) await core.create("text");
  await expect(core.filter('content.matches("x")')).rejects.toThrow("400: filter: it takes too long");
});

test("a view is checked, and is one resource under both of its paths", async () => {
  const core = startCore();
  expect((await core.send("POST", "users/owner/shortcuts", { title: "A", filter: "pinned &&" })).status).toBe(400);
  await core.post("users/owner/shortcuts?validateOnly=true", { title: "Tried", filter: "pinned" });
  const { name } = await core.post("users/owner/shortcuts", { title: "A", filter: "pinned" });
  await core.patch(`${name}?updateMask=title`, { title: "B", filter: "has_link" });
  const view = { name: name.replace("shortcuts", "views"), title: "B", filter: "pinned" };
  expect(await core.get("users/owner/views")).toEqual({ memoViews: [view] });
  await core.remove(view.name);
  expect(await core.get("users/owner/shortcuts")).toEqual({ shortcuts: [] });
});
