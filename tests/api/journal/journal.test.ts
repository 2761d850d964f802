import { expect, test } from "vitest";
import { neighbourDate, readJournalDate, weekOf } from "../../../worker/contract/journal.ts";
import { coreWithTree, outline } from "../support/tree.ts";

test("journal notes are made on demand, once, in the order of their dates", async () => {
  const tree = await coreWithTree();
  expect((await tree.send("GET", "journal/2026-03-04")).status).toBe(404);
  for (const date of ["2026-03-04", "2026-W10", "2026-03-01", "2025-12", "2026-03-04", "2026-02"])
    await tree.post(`journal/${date}`);
  expect((await outline(tree)).join()).toBe(
    "Journal, 2025,  2025-12, 2026,  2026-02,  2026-03,   2026-03-01,   2026-03-04,  2026-W10",
  );
  expect(await tree.titles("memos?")).toEqual(["2026-03-04", "2026-03-01"]);
});

test("a day's note lies within that local day", async () => {
  const tree = await coreWithTree();
  const made = async (date) => (await tree.post(`journal/${date}?timeZone=America/Los_Angeles`)).createTime;
  expect([await made("2026-03-03"), await made("2026-03-04")]).toEqual([
    "2026-03-04T05:06:07Z",
    "2026-03-04T20:00:00Z",
  ]);
});

test("two devices make the same notes, placements and attributes, from a template too", async () => {
  const logs = [];
  for (const seconds of [0, 5000]) {
    const tree = await coreWithTree();
    const top = await tree.post("journal/all");
    await tree.post("memos?memoId=day", { content: "## Mood" });
    await tree.post("memos?memoId=meals&fileUnder=memos/day", { title: "Meals" });
    await tree.post(`${top.name}/attributes`, { type: "RELATION", key: "dayTemplate", value: "memos/day" });
    const { seq } = tree.sql.get("SELECT max(seq) AS seq FROM changes");
    tree.pass(seconds);
    const day = await tree.post("journal/2026-03-04");
    expect([day.content, await outline(tree, day.name)]).toEqual(["## Mood", ["Meals"]]);
    logs.push([top.name, tree.sql.all("SELECT entity, uid FROM changes WHERE seq > ? ORDER BY uid", [seq])]);
  }
  expect(logs[0]).toEqual(logs[1]);
});

test("a day that was deleted comes back with its text, and without its month's other days", async () => {
  const tree = await coreWithTree();
  await tree.post("journal/2026-03-03");
  await tree.patch((await tree.post("journal/2026-03-04")).name, { content: "Dear diary" });
  await tree.remove((await tree.get("journal/2026")).name);
  expect((await tree.post("journal/2026-03-04")).content).toBe("Dear diary");
  expect(await outline(tree)).toEqual(["Journal", " 2026", "  2026-03", "   2026-03-04"]);
});

test("weeks are ISO's, and a date that does not exist is refused", async () => {
  expect(["2027-01-03", "2027-01-04", "2024-12-30"].map(weekOf)).toEqual(["2026-W53", "2027-W01", "2025-W01"]);
  const next = (date) => neighbourDate(readJournalDate(date), 1);
  expect(["2026-W53", "2024-02-28", "2026-12"].map(next)).toEqual(["2027-W01", "2024-02-29", "2027-01"]);
  const tree = await coreWithTree();
  for (const date of ["2026-02-30", "2025-W53", "2026-13", "today"])
    expect((await tree.send("POST", `journal/${date}`)).status).toBe(400);
});
