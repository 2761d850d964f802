import { expect, onTestFinished, test, vi } from "vitest";
import { MAX_SEARCH_SECONDS, MAX_TREE_TERMS } from "../../../worker/contract/limits.ts";
import { allPages, startCore } from "../support/core.ts";

const NOTES = 300;
const ABSENT = Array.from({ length: 250 }, (_, index) => `-q${index}`).join(" ");
const q = (terms) => `q=${encodeURIComponent(terms)}`;
const SLOW_FILTER = `filter=${encodeURIComponent('content.matches("note \\\\d*7$")')}`;

/** A core whose long work gives way whenever it may. `between` is called each time. */
function impatientCore(between = () => {}) {
  let elapsed = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (elapsed += 100));
  onTestFinished(() => clock.mockRestore());
  const turns = { count: 0 };
  const core = startCore({ giveWay: async () => between(++turns.count) });
  core.fill(Array.from({ length: NOTES }, (_, index) => `note ${index}`));
  return { core, turns };
}

test.each([
  `search?${q(ABSENT)}`,
  `search?${q(ABSENT)}&orderBy=relevance`,
  `search:suggest?${q(ABSENT)}`,
  `collection?${q(ABSENT)}&sortBy=title`,
  `links:suggest?${q(ABSENT)}`,
])("other requests get in between the terms of a long search: %#", async (path) => {
  const { core, turns } = impatientCore();
  await core.get(path);
  expect(turns.count).toBeGreaterThanOrEqual(250);
});

test.each([`memos?${SLOW_FILTER}`, `users:stats?${SLOW_FILTER}`])(
  "other requests get in between the notes that a pattern is tried on: %#",
  async (path) => {
    const { core, turns } = impatientCore();
    core.fill(Array(10).fill("word ".repeat(20_000)));
    await core.get(path);
    expect(turns.count).toBeGreaterThanOrEqual(5);
  },
);

test("a search in slices finds what a scan finds, page by page", async () => {
  const core = startCore();
  const contents = Array.from({ length: 1500 }, (_, index) => `note ${index}`);
  core.fill(contents);
  const found = await allPages(core, `search?pageSize=40&${q("-1 -2 -3 7 OR 88 OR -0 note")}`);
  const isWanted = (text) => !/[123]/.test(text) && (/7|88/.test(text) || !text.includes("0"));
  expect(found.map(({ content }) => content)).toEqual(contents.filter(isWanted).reverse());
});

test.each(["", "&orderBy=relevance"])(
  "a note that is erased during a search is not in its result: %#",
  async (order) => {
    const { core } = impatientCore(async (turn) => {
      if (turn === (order ? 260 : 100)) await core.remove(`${erased.name}?erase=true`);
    });
    const erased = await core.create("erased");
    const { memos } = await core.get(`search?pageSize=1000&${q(ABSENT)}${order}`);
    expect(memos).toHaveLength(NOTES);
  },
);

test("a search is given up after its time", async () => {
  const { core } = impatientCore(() => core.pass(1));
  const { status, json } = await core.send("GET", `search?${q(ABSENT)}`);
  expect(status).toBe(400);
  expect(json.message).toContain(`given up after ${MAX_SEARCH_SECONDS} seconds`);
});

test("a search for too many labels is refused", async () => {
  const core = startCore();
  const { name } = await core.create("labelled");
  await core.post(`${name}/attributes`, { key: "n", value: "2" });
  const labels = (count) => Array(count).fill("#n>1").join(" OR ");
  expect(await core.search(labels(MAX_TREE_TERMS))).toEqual(["labelled"]);
  await expect(core.search(labels(100))).rejects.toThrow(`400: A search may have ${MAX_TREE_TERMS} terms at most`);
});

test("other requests get in during a long filter of files, which finds the same page by page", async () => {
  const { core, turns } = impatientCore();
  const filenames = Array.from({ length: 120 }, (_, index) => `file ${index}.txt`);
  for (const filename of filenames) await core.upload(filename);
  const tests = Array.from({ length: 50 }, (_, index) => `filename.contains("${index}7.")`);
  const path = `attachments?pageSize=8&filter=${encodeURIComponent(tests.join(" || "))}`;
  turns.count = 0;
  const first = await core.get(path);
  expect(turns.count).toBeGreaterThanOrEqual(2);
  const second = await core.get(`${path}&pageToken=${first.nextPageToken}`);
  const found = [...first.attachments, ...second.attachments].map(({ filename }) => filename);
  expect(found).toEqual(filenames.filter((filename) => /\d7\./.test(filename)).reverse());
});
