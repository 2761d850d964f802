import fc from "fast-check";
import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import { forAll } from "../support/property.ts";

const core = startCore();

test.each([
  ["bread#shop", ["shop"]],
  ["#home/garden/roses", ["home", "home/garden", "home/garden/roses"]],
  ["#home//roses #/shed", ["home"]],
  ["#2031 #v2.5", ["2031", "v2"]],
  ["#旅行。", ["旅行"]],
  ["#കവിത", ["കവിത"]],
  ["#c++ #R&D", ["c++", "R&D"]],
  ["#aujourd'hui #cats'", ["aujourd'hui", "cats"]],
  ["#🍋zest #👩‍🔬", ["🍋zest", "👩‍🔬"]],
  ["#️⃣one", []],
  ["#salt#pepper", ["salt", "pepper"]],
  ["#Jam #jam #Jam", ["Jam", "jam"]],
  ["#co\u00adop", ["coop"]],
  ["# Heading", []],
  ["## Heading #may", ["may"]],
  ["- **#bold**\n\n> #quoted\n\n| #cell |\n|---|", ["bold", "quoted", "cell"]],
  ["\\#plain &#35;entity", []],
  ["[[Note#Heading]] ![[Map.base#View|text]] [[#Here]] [[#open", ["open"]],
  ["#fish&amp;chips", ["fish"]],
  ["`#ccc`\n\n```\n123#456\n```", []],
  ["https://example.com/guide#setup [a #b](/c#d) ![#e](f)", []],
  ['<span title="#no">#yes</span>', ["yes"]],
  ["$x #y$", []],
  ["$4 #toll $8", ["toll"]],
  ["#__proto__", []],
  ["#constructor", ["constructor"]],
])("%j has the tags %j", async (content, tags) => {
  expect((await core.create(content)).tags).toEqual(tags);
});

test("counts equal a recount after any run of changes", async () => {
  const content = fc.subarray(["#a", "#a/b", "#a/c", "#d"]).map((tags) => tags.join(" "));
  const step = fc.tuple(fc.constantFrom("create", "edit", "archive", "trash", "restore", "erase"), fc.nat(2), content);
  await forAll([fc.array(step, { maxLength: 25, size: "max" })], async (steps) => {
    const core = startCore();
    for (const [action, id, content] of steps) {
      const request = {
        create: ["POST", `memos?memoId=${id}`, { content }],
        edit: ["PATCH", `memos/${id}`, { content }],
        archive: ["PATCH", `memos/${id}`, { state: content ? "ARCHIVED" : "NORMAL" }],
        trash: ["DELETE", `memos/${id}`],
        restore: ["POST", `memos/${id}:undelete`],
        erase: ["DELETE", `memos/${id}?erase=true`],
      }[action];
      expect((await core.send(...request)).status).toBeLessThan(500);
    }
    const recount = {};
    for (const tag of (await core.get("memos")).memos.flatMap((note) => note.tags))
      recount[tag] = (recount[tag] ?? 0) + 1;
    expect(await core.tagCounts()).toEqual(recount);
  });
});
