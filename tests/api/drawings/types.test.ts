import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import { box, drawingNote } from "./scenes.ts";

test("a drawing does not become text, nor text a drawing", async () => {
  const core = startCore();
  const drawn = await core.create(drawingNote([box("a")]));
  const written = await core.create("In words");
  for (const [note, type] of [
    [drawn, "FOLDER"],
    [drawn, "MARKDOWN"],
    [written, "DRAWING"],
  ]) {
    const { status, json } = await core.send("PATCH", note.name, { type });
    expect([status, json.message]).toEqual([400, expect.stringContaining("cannot become")]);
    expect(await core.get(note.name)).toEqual(note);
  }
});

test("a version from before a change of type comes back with its type", async () => {
  const core = startCore();
  const { name, content } = await core.create(drawingNote([box("a")]));
  await core.patch(name, { type: "MARKDOWN", content: "In words" });
  const restoreNewest = async () => core.post(`${(await core.get(`${name}/revisions`)).revisions[0].name}:restore`);
  expect(await restoreNewest()).toMatchObject({ type: "DRAWING", content });
  expect(await restoreNewest()).toMatchObject({ type: "MARKDOWN", content: "In words" });
});
