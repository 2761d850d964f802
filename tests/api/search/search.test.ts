import fc from "fast-check";
import { expect, test } from "vitest";
import { findFolded, fold } from "../../../worker/contract/fold.ts";
import { allPages, coreWith, startCore } from "../support/core.ts";
import { forAll, textOf } from "../support/property.ts";

/** More notes than a search tries in order, so that older ones have to come from the index. */
const FILLER = Array.from({ length: 520 }, () => "~");

const FOUND = [
  ["**Пироги**", "пироги"],
  ["会议记录", "记录 会议"],
  ["会议记录", "议"],
  ["会议记录", "录"],
  ["Málaga", "malaga"],
  ["Łódź", "lodz"],
  ["Straße", "strasse"],
  ["Haustürschlüssel", "schlüssel"],
  ["Cafe\u0301 noir", "CAFÉ"],
  ["İstanbul", "istanbul"],
  ["ΟΔΥΣΣΕΎΣ", "οδυσσευς"],
  ["東京でラーメンを食べた", "らーめん"],
  ["ＡＢＣ ｶﾀｶﾅ", "abc カタカナ"],
  ["ฉันชอบกินข้าวผัด", "ข้าว"],
  ["한국어를 배워요", "국어"],
  ["مَدْرَسَة", "مدرسة"],
  ["un**believ**able", "unbelievable"],
  ["it’s late", "it's"],
  ["seed🌱ling", "🌱"],
  ["a foo-bar b", "foo-bar"],
  ["I write c++", "c++"],
  ["see a.b", "a.b"],
  ['5" disk', '"'],
  ["call NEAR(x)", "NEAR("],
  ["100% sure", "100%"],
];

test("finds any part of a word, across case, accents and scripts, by walking and by the index", async () => {
  const core = await coreWith(...new Set(FOUND.map(([note]) => note)));
  for (const filler of [[], FILLER]) {
    core.fill(filler);
    for (const [note, query] of FOUND) expect(await core.search(query), query).toEqual([note]);
  }
});

test.each([
  ["tea milk", ["milk in tea", "tea with milk #drink/hot"]],
  ['"with milk"', ["tea with milk #drink/hot"]],
  ['"green tea"', ["green\ntea #Drinker"]],
  ["tea -milk", ["green\ntea #Drinker"]],
  ['milk -"in tea"', ["tea with milk #drink/hot"]],
  ["#drink", ["tea with milk #drink/hot"]],
  ["#DRINK/hot", ["tea with milk #drink/hot"]],
  ["milk -#drink", ["milk in tea"]],
  ["#hot", []],
  ["t_a", []],
  ["%", []],
])("%s", async (query, expected) => {
  const core = await coreWith("green\ntea #Drinker", "tea with milk #drink/hot", "milk in tea");
  expect(await core.search(query)).toEqual(expected);
});

test("follows edits, the archive and the trash", async () => {
  const core = await coreWith();
  const { name } = await core.create("apple");
  core.fill(FILLER);
  await core.patch(name, { content: "pear" });
  expect([await core.search("apple"), await core.search("pear")]).toEqual([[], ["pear"]]);
  await core.patch(name, { state: "ARCHIVED" });
  expect([await core.search("pear"), await core.search("pear", "&state=ARCHIVED")]).toEqual([[], ["pear"]]);
  await core.remove(name);
  expect(await core.search("pear", "&state=ARCHIVED")).toEqual([]);
});

test("agrees with a scan of every note, page by page", async () => {
  const letters = [..."abÁß会议ก🌱.'"];
  const notes = fc.sample(textOf([...letters, " "], { minLength: 1, maxLength: 14 }), { seed: 1, numRuns: 700 });
  const core = startCore();
  core.fill(notes);
  await forAll(
    [fc.array(textOf(letters, { minLength: 1, maxLength: 5 }), { minLength: 1, maxLength: 2 })],
    async (words) => {
      const found = await allPages(core, `search?pageSize=40&q=${encodeURIComponent(words.join(" "))}`);
      const expected = notes.filter((note) => words.every((word) => fold(note).includes(fold(word)))).reverse();
      expect(found.map((note) => note.content)).toEqual(expected);
    },
  );
});

test("no query is an error", async () => {
  const core = startCore();
  core.fill(FILLER);
  const syntax = textOf([...`"'*^:(){}-+#%_\\;,\0 a议`, "NEAR", " AND ", " OR ", " NOT ", "\u200b", "\u0301"]);
  const status = async (query) => (await core.send("GET", `search?q=${encodeURIComponent(query)}`)).status;
  await forAll(
    [fc.oneof(syntax, fc.string({ unit: "binary" }))],
    async (query) => expect(await status(query)).toBe(200),
    300,
  );
  expect(await status("a ".repeat(1000))).toBe(200);
  expect(await status("a".repeat(2001))).toBe(400);
});

test("a match is located in the text as it was written", () => {
  const text = "In Łódź, Straße and Ma\u0301laga";
  const marked = findFolded(text, ["lodz", "strasse", "mala"]).map((range) => text.slice(...range));
  expect(marked).toEqual(["Łódź", "Straße", "Ma\u0301la"]);
});
