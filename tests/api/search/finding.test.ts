import { describe, expect, test } from "vitest";
import { allPages, coreWith, startCore } from "../support/core.ts";

const at = (content, createTime) => ({ content, createTime });

describe("operators", async () => {
  const core = await coreWith(
    { content: "tea #home", pinned: true },
    { content: "old tea", state: "ARCHIVED" },
    "coffee `hot`",
    "- [x] milk #home",
    "- [ ] ![a](b.png) [c](d) or",
    ...Array(520).fill("~"),
  );

  test.each([
    ["tea OR coffee", ["coffee `hot`", "tea #home"]],
    ["tea OR coffee OR mi #home", ["- [x] milk #home", "tea #home"]],
    ["coffee OR", ["coffee `hot`"]],
    ["tea or coffee", []],
    ["is:pinned", ["tea #home"]],
    ["tea IS:Archived", ["old tea"]],
    ["is:archived OR is:pinned", ["old tea", "tea #home"]],
    ["has:task -has:todo", ["- [x] milk #home"]],
    ["has:link has:image", ["- [ ] ![a](b.png) [c](d) or"]],
    ["has:code", ["coffee `hot`"]],
    ["has:nothing", []],
    ["before:2026-02-30", []],
  ])("%s", async (query, expected) => expect(await core.search(query)).toEqual(expected));
});

describe("days are local", () => {
  const days = async (core, month, zone) =>
    (await core.get(`activity?month=${month}&timeZone=${zone}`)).days.filter((day) => day.noteCount).map(Object.values);

  test("at UTC+8, 00:19 belongs to the new day", async () => {
    const core = await coreWith(at("night", "2026-03-01T00:19:00+08:00"));
    const search = (query) => core.search(query, "&timeZone=Asia/Shanghai");
    expect(await days(core, "2026-03", "Asia/Shanghai")).toEqual([["2026-03-01", 1]]);
    for (const query of [
      "on:2026-03-01",
      "on:2026/3",
      "on:2026",
      "on:03-01",
      "after:2026-03-01",
      "before:2026-03-02",
    ]) {
      expect(await search(query), query).toEqual(["night"]);
    }
    for (const query of ["on:2026-02-28", "before:2026-03-01", "after:2026.3.2"])
      expect(await search(query), query).toEqual([]);
  });

  test.each([
    ["Europe/Berlin", "2025-10-26T00:00:00+02:00", "2025-10-26T23:59:59+01:00"],
    ["America/New_York", "2026-03-08T00:00:00-05:00", "2026-03-08T23:59:59-04:00"],
    ["America/Santiago", "2025-09-07T01:00:00-03:00", "2025-09-07T23:59:59-03:00"],
    ["America/Havana", "2025-11-02T00:00:00-04:00", "2025-11-02T23:59:59-05:00"],
  ])("a day with a clock change in %s holds its first and last second, and no more", async (zone, first, last) => {
    const shifted = (time, by) => new Date(Date.parse(time) + by).toISOString();
    const core = await coreWith(
      at("a", shifted(first, -1000)),
      at("b", first),
      at("c", last),
      at("d", shifted(last, 1000)),
    );
    expect((await days(core, first.slice(0, 7), zone)).map(([, count]) => count)).toEqual([1, 2, 1]);
    expect(await core.search(`on:${first.slice(0, 10)}`, `&timeZone=${zone}`)).toEqual(["c", "b"]);
  });

  test("an unknown zone is refused", async () => {
    await expect((await coreWith()).search("a", "&timeZone=Mars/Base")).rejects.toThrow("400: timeZone");
  });
});

test("relevance puts titles, then whole words, first", async () => {
  const order = ["# Tea\nnotes", "tea, tea and more tea", "some tea", "teapot", "steam"];
  expect(await (await coreWith(...order)).search("tea", "&orderBy=relevance")).toEqual(order);
});

test("relevance pages through every match once", async () => {
  const core = startCore();
  core.fill(Array.from({ length: 1050 }, (_, index) => `${"tea ".repeat(1 + (index % 3))}${index}`));
  const found = (await allPages(core, "search?q=tea&orderBy=relevance&pageSize=300")).map((note) => note.content);
  expect([found.length, new Set(found).size, found[0]]).toEqual([1050, 1050, expect.stringMatching(/^tea tea tea/)]);
});

describe("did you mean", async () => {
  const core = await coreWith("The house needs a new refrigerator", "Пироги с капустой", {
    content: "secret",
    state: "ARCHIVED",
  });

  test.each([
    ["hoise", "house"],
    ["huose -cat", "house -cat"],
    ["gouse neds", "house needs"],
    ["refridgerater", "refrigerator"],
    ["пераги", ""],
    ["пераги OR пероги", "пераги OR пироги"],
    ["house", ""],
    ["secrte", ""],
    ["hoise пироги", ""],
  ])("%s", async (query, suggestion) => {
    expect(await core.get(`search:suggest?q=${encodeURIComponent(query)}`)).toEqual({ suggestion });
  });
});

test("a random note comes from the timeline", async () => {
  const core = await coreWith({ content: "hidden", state: "ARCHIVED" });
  expect((await core.send("GET", "memos:random")).status).toBe(404);
  for (const content of ["a", "b"]) await core.create(content);
  const seen = new Set();
  for (let draw = 0; draw < 60; draw++) seen.add((await core.get("memos:random")).content);
  expect(seen).toEqual(new Set(["a", "b"]));
});
