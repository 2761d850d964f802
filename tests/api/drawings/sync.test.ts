import { expect, test } from "vitest";
import { wordsOf } from "../../../worker/contract/drawing/scene.ts";
import { syncAll } from "../support/sync.ts";
import { PASSPHRASE, withVault } from "../support/vault.ts";
import { noteAt, pairWith, textAt } from "../sync/helpers.ts";
import { box, byId, drawing, drawingNote, text } from "./scenes.ts";

test("two devices' strokes are joined, with no flag", async () => {
  const { laptop, phone, name, agreed } = await pairWith(drawingNote([box("a")]));
  await laptop.patch(name, { content: drawing([box("a", { x: 9 }), text("l", "harbour")]) });
  await phone.patch(name, { content: drawing([box("a", { strokeColor: "red" }), text("p", "lighthouse")]) });
  const note = await agreed(noteAt(name));
  expect(byId(note.content)).toMatchObject({ a: { x: 9, strokeColor: "red" }, l: {}, p: {} });
  expect(note.attributes).toEqual([]);
  expect(await laptop.search("harbour lighthouse")).toHaveLength(1);
});

test("words that overlap are flagged, and settled inside the drawing", async () => {
  const { laptop, phone, name, agreed } = await pairWith(drawingNote([text("t", "at noon")]));
  await laptop.patch(name, { content: drawing([text("t", "at one"), box("a")]) });
  await phone.patch(name, { content: drawing([text("t", "at two")]) });
  expect(wordsOf(await agreed(textAt(name)))).toBe("at one\nat two");
  const [conflict] = (await laptop.get(`${name}/conflicts`)).conflicts;
  expect(conflict.overlaps).toMatchObject([{ field: "content", first: "at one\n", second: "at two\n", inNote: true }]);
  await laptop.post(`${conflict.name}:settle`, { choices: ["SECOND"] });
  expect(byId(await agreed(textAt(name)))).toMatchObject({ t: { text: "at two", height: 25 }, a: {} });
});

test("against a note that became text, the drawing stands, and the text can be chosen", async () => {
  const { laptop, phone, name, agreed } = await pairWith(drawingNote([box("a")]));
  const content = drawing([box("a"), box("b")]);
  await laptop.patch(name, { type: "MARKDOWN", content: "In words" });
  await phone.patch(name, { content });
  expect(await agreed(noteAt(name))).toMatchObject({ type: "DRAWING", content, attributes: [{ key: "syncConflict" }] });
  const [conflict] = (await phone.get(`${name}/conflicts`)).conflicts;
  await phone.post(`${conflict.name}:settle`, { choices: ["FIRST"] });
  expect(await agreed(noteAt(name))).toMatchObject({ type: "MARKDOWN", content: "In words" });
  expect((await laptop.get(`${name}/revisions`)).revisions).toContainEqual(expect.objectContaining({ content }));
});

test("a protected drawing is merged by the device that unlocks it", async () => {
  const { laptop, phone } = await pairWith();
  await withVault(laptop).post("vault:setup", { passphrase: PASSPHRASE });
  const { name } = await laptop.secret(drawingNote([box("a")]));
  await syncAll(laptop, phone);
  await withVault(phone).unlock();
  await laptop.patch(name, { content: drawing([box("a"), box("l")]) });
  await phone.patch(name, { content: drawing([box("a"), text("p", "hidden")]) });
  await syncAll(laptop, phone, laptop);
  expect(Object.keys(byId((await laptop.get(name)).content)).sort()).toEqual(["a", "l", "p"]);
  expect([await laptop.search("hidden"), await laptop.search("rectangle")].map(({ length }) => length)).toEqual([1, 0]);
});

test.each(["MIND_MAP", "RELATION_MAP", "WEB_PAGE"])("a %s syncs, and is merged by line", async (type) => {
  const { laptop, phone, name, agreed } = await pairWith({ type, content: "- one\n- two\n- three" });
  await laptop.patch(name, { content: "- ONE\n- two\n- three" });
  await phone.patch(name, { content: "- one\n- two\n- THREE" });
  expect(await agreed(noteAt(name))).toMatchObject({ type, content: "- ONE\n- two\n- THREE" });
});
