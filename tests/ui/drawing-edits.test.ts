import { expect, test } from "vitest";
import { EditSession } from "../../src/notes/drafts/edit-session.ts";
import { box, byId, drawing, drawingNote } from "../api/drawings/scenes.ts";
import { openApp } from "./support/app.tsx";

/** An editor whose note is changed elsewhere before it has saved. */
async function editAtOnce(note, typed, elsewhere) {
  const core = await openApp();
  const created = await core.create(note);
  const session = EditSession.open(created);
  await core.patch(created.name, elsewhere);
  session.type(typed);
  await session.close();
  return { core, stored: await core.get(created.name) };
}

test("a stale editor merges its drawing by element", async () => {
  const [typed, content] = [drawing([box("a", { x: 5 }), box("m")]), drawing([box("a", { opacity: 9 }), box("t")])];
  const { stored } = await editAtOnce(drawingNote([box("a")]), typed, { content });
  expect(byId(stored.content)).toMatchObject({ a: { x: 5, opacity: 9 }, m: {}, t: {} });
});

test("words typed into a note that became a drawing meanwhile can be chosen in Compare", async () => {
  const { core, stored } = await editAtOnce("Start", "Start and more", drawingNote([box("a")]));
  expect(stored).toMatchObject(drawingNote([box("a")]));
  const { conflicts } = await core.get(`${stored.name}/conflicts`);
  expect(conflicts).toMatchObject([{ overlaps: [{ second: "Start and more", inNote: true }] }]);
});

test("a drawing that is erased while it is open comes back as a drawing", async () => {
  const core = await openApp();
  const note = await core.create(drawingNote([box("a")]));
  const session = EditSession.open(note);
  await core.remove(note.name);
  await core.remove(`${note.name}?erase=true`);
  session.type(drawing([box("b")]));
  await session.close();
  expect(await core.get(note.name)).toMatchObject(drawingNote([box("b")]));
});
