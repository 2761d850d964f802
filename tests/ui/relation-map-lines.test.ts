import fc from "fast-check";
import { expect, test } from "vitest";
import { arrowsOf, boxesOf } from "../../src/features/visual/relation-map/graph.ts";
import { readMap, withBox, withBoxMoved, withoutBoxes } from "../../src/features/visual/relation-map/lines.ts";

const box = (id, x = 0, y = 0) => ({ key: `memos/${id}`, link: `[[memos/${id}]]`, at: { x, y } });
const positions = (content) => readMap(content).boxes.map(({ key, at }) => [key, at && `${at.x} ${at.y}`]);

test("any wiki link makes a box, with or without a position, and the last line for it counts", () => {
  const content = "- [[memos/a]] 1, 2\n* [[Café#Menu|there]] -3.6,4\r\n- [[Rome]]\n- [[memos/a|A]] 120, -40";
  expect(positions(content)).toEqual([
    ["cafe", "-4 4"],
    ["rome", undefined],
    ["memos/a", "120 -40"],
  ]);
});

test("prose, tasks and code are not boxes", () => {
  const rest = "See [[A]].\n- [[B]] is next\n- [ ] [[C]]\n- [[#Heading]]\n````\n```\n- [[D]] 1, 2\n````\n";
  expect(readMap(`${rest}- [[E]]`)).toMatchObject({ rest, boxes: [{ key: "e" }] });
});

test("a move rewrites one line, and does not bring back a box that is gone", () => {
  const content = "- [[memos/a]] 1, 2\r\n* [[memos/a]] 3, 4\r\nText";
  expect(withBoxMoved(content, box("a", 9.6, -0.2))).toBe("- [[memos/a]] 1, 2\r\n* [[memos/a]] 10, 0\r\nText");
  expect(withBoxMoved(content, box("b"))).toBe(content);
  expect(withoutBoxes(content, ["memos/a"])).toBe("Text");
});

test("whatever the text, a box can be added once, moved and removed, and the other lines stay", () => {
  const line = fc.constantFrom("", "Text", "```", "~~~", "- [[Other]] 5, 5", "- [[B]] and more", "  - nested");
  const words = (content) => content.split(/\r?\n/).filter(Boolean);
  fc.assert(
    fc.property(fc.array(line), fc.constantFrom("\n", "\r\n"), (lines, lineBreak) => {
      const content = lines.join(lineBreak);
      const added = withBox(content, box("a"));
      expect(withBox(added, box("a"))).toBe(added);
      const moved = withBoxMoved(added, box("a", 7, 8));
      expect(positions(moved)).toContainEqual(["memos/a", "7 8"]);
      expect(words(withoutBoxes(moved, ["memos/a"]))).toEqual(words(content));
    }),
  );
});

const noteWith = (id, ...targets) => ({
  name: `memos/${id}`,
  attributes: targets.map((target) => ({ type: "RELATION", key: "to", value: `memos/${target}` })),
});

test("lines that lead to one note are one box, and boxes without a position do not overlap", () => {
  const { boxes: lines } = readMap("- [[Ann]] 9, 9\n- [[memos/a]] 0, 0\n- [[B]]\n- [[C]]");
  const notes = new Map(Object.entries({ ann: noteWith("a"), "memos/a": noteWith("a"), b: undefined, c: undefined }));
  const boxes = boxesOf(lines, notes);
  expect(boxes.map(({ lines }) => lines.length)).toEqual([2, 1, 1]);
  expect(boxes[0].at).toEqual({ x: 0, y: 0 });
  expect(new Set(boxes.map(({ at }) => `${at.x} ${at.y}`)).size).toBe(3);
});

test.each(["400, 0", "0, 300", "0, 0"])("arrows both ways and loops each have a place, with a box at %s", (at) => {
  const { boxes: lines } = readMap(`- [[memos/a]] 0, 0\n- [[memos/b]] ${at}`);
  const notes = [noteWith("a", "b", "b", "a", "a", "elsewhere"), noteWith("b", "a")];
  const arrows = arrowsOf(boxesOf(lines, new Map(notes.map((note) => [note.name, note]))));
  expect(arrows).toHaveLength(5);
  expect(arrows.map(({ path, head }) => path + head).join()).not.toContain("NaN");
  if (at !== "0, 0") expect(new Set(arrows.map(({ middle }) => `${middle.x} ${middle.y}`)).size).toBe(5);
});
