import { fireEvent, screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { queryClient } from "../../src/api/cache.ts";
import { opening } from "../../src/features/visual/canvas/camera.ts";
import { WHOLE } from "../../src/features/visual/relation-map/graph.ts";
import { startVisualNote } from "../../src/features/visual/start-visual-note.ts";
import { changeText } from "../../src/notes/model/change-text.ts";
import { inCache, inDialog, onScreen, openApp, press } from "./support/app.tsx";
import { secretNote } from "./support/vault.ts";

const addMap = async (core, content) => (await core.post("memos?memoId=map", { type: "RELATION_MAP", content })).name;

test("a change to a map that has moved on is made again to the newer text", async () => {
  const core = await openApp(async (core) => void (await addMap(core, "Old")));
  const stale = await core.get("memos/map");
  await core.patch("memos/map", { content: "Newer" });
  queryClient.setQueryData(["note", "memos/map"], stale);
  await Promise.all(["1", "2"].map((word) => changeText("memos/map", (text) => `${text} ${word}`)));
  expect((await core.get("memos/map")).content).toBe("Newer 1 2");
});

test("no words of a note are copied into a map, where protecting the note would not reach them", async () => {
  const core = await openApp(async (core) => {
    await core.post("memos?memoId=plain", { content: "Not secret yet" });
    return addMap(core, "");
  });
  await press("Add a note");
  await press("Not secret yet", await inDialog("Add a note"));
  await expect.poll(async () => (await core.get("memos/map")).content).toBe("- [[memos/plain]] 0, 0\n");
  await screen.findByRole("button", { name: "Not secret yet" });
});

test("a protected note's title is not written into the map, and leaves the screen with the lock", async () => {
  const core = await openApp(async (core) => {
    await secretNote(core);
    return addMap(core, "");
  });
  await press("Add a note");
  await press("SECRET title", await inDialog("Add a note"));
  await expect.poll(async () => (await core.get("memos/map")).content).toBe("- [[memos/diary]] 0, 0\n");
  await screen.findByRole("button", { name: "SECRET title" });

  await core.post("vault:lock");
  fireEvent.click(await screen.findByRole("button", { name: "Locked note" }));
  await screen.findByRole("button", { name: "Remove from the map" });
  expect(screen.queryByRole("button", { name: "Draw an arrow" })).toBeNull();
  expect(onScreen()).not.toContain("SECRET");
  await expect.poll(inCache).not.toContain("SECRET");
});

test("a read-only map has links, to folders and archived notes too, and no tools", async () => {
  await openApp(async (core) => {
    await core.post("memos", { title: "Shelf", type: "FOLDER" });
    await core.post("memos", { title: "Old", state: "ARCHIVED" });
    const name = await addMap(core, "- [[Shelf]]\n- [[Old]]");
    await core.post(`${name}/attributes`, { key: "readOnly" });
    return name;
  });
  await screen.findByRole("link", { name: "Shelf" });
  await screen.findByRole("link", { name: "Old" });
  expect(screen.queryByRole("button", { name: "Add a note" })).toBeNull();
});

test("a map with no title is known by its boxes, without their positions", async () => {
  await openApp((core) => addMap(core, "- [[Oslo]] 120, -40\n- [[Rome]] 0.5,70\n\nDays 1, 2"));
  await expect.poll(() => document.title).toBe("Oslo Rome Days 1, 2 · Satchel");
});

test("on a phone a picture opens whole if it can be read so, and a relation map always", () => {
  const frame = { width: 332, height: 500 };
  const scaleAt = (width, look) => opening({ x: 0, y: 0, width, height: 100 }, frame, { isTouch: true, ...look }).scale;
  expect([scaleAt(200), scaleAt(400), scaleAt(1000), scaleAt(1000, WHOLE)]).toEqual([1, 0.75, 0.85, 0.3]);
});

test.each([
  ["MIND_MAP", "textbox", "Edit note"],
  ["RELATION_MAP", "button", "Add a note"],
  ["WEB_PAGE", "textbox", "Address"],
])("a new %s opens at its first step", async (type, role, name) => {
  const core = await openApp();
  await startVisualNote(type);
  await screen.findByRole(role, { name });
  expect((await core.get(location.hash.slice(2))).type).toBe(type);
});
