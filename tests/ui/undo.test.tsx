import { screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { relabel } from "../../src/features/collections/parts.tsx";
import { commandsFor } from "../../src/features/commands/note-commands.ts";
import { editDetails } from "../../src/features/notes/open-dialogs.tsx";
import { fileNote, moveNote } from "../../src/features/tree/tree-actions.ts";
import { toasts } from "../../src/ui/toasts.ts";
import { openApp, submit } from "./support/app.tsx";

const REFUSAL = "This has been changed again since, so it was not undone.";

const undo = () => toasts.value.findLast(({ action }) => action?.isUndo).action.run();
const errors = () => toasts.value.filter(({ isError }) => isError).map(({ message }) => message);
const file = (core, parent, title) => core.post(`memos?fileUnder=${parent}`, { title });
const parentsOf = async (core, { name }) => (await core.get(name)).placements.map(({ parent }) => parent);

test("undoing a change of details leaves what was changed afterwards", async () => {
  const core = await openApp();
  const note = await core.create("words");
  editDetails(note);
  await submit("Title, date and place", { Title: "Mine", Place: "Bath" });
  await screen.findByText("Note updated");
  const createTime = "2020-01-01T00:00:00Z";
  await core.patch(note.name, { title: "Later", createTime });
  await undo();
  const after = await core.get(note.name);
  expect([after.title, after.createTime, after.location]).toEqual(["Later", createTime, undefined]);
});

test("undoing Archive does not bring back a note that was deleted afterwards", async () => {
  const core = await openApp();
  const note = await core.create("words");
  await commandsFor(note)
    .find(({ label }) => label === "Archive")
    .run();
  await core.remove(note.name);
  await undo();
  expect([await core.contents("memos"), errors().length]).toEqual([[], 1]);
});

test.each([
  { to: "Done", later: undefined, expected: ["Open"] },
  { to: "Done", later: ["Done", "Paid"], expected: ["Open", "Paid"] },
  { to: "Done", later: ["Lost"], expected: ["Lost"], isRefused: true },
  { to: "", later: undefined, expected: ["Open"] },
  { to: "", later: ["Lost"], expected: ["Lost"], isRefused: true },
])("a card moved to $to and then given $later has $expected after Undo", async ({ to, later, expected, isRefused }) => {
  const core = await openApp();
  const { name } = await core.create("Roof");
  await core.post(`${name}/attributes`, { key: "status", value: "Open", inheritable: true });
  await relabel(await core.get(name), "status", (value) => value === "Open", to);
  if (later) await core.post(`${name}/attributes:set`, { key: "status", values: later });
  await undo();
  const { attributes } = await core.get(name);
  expect(attributes.map(({ value }) => value).sort()).toEqual(expected);
  expect(errors()).toEqual(isRefused ? [REFUSAL] : []);
  if (!isRefused) expect(attributes.find(({ value }) => value === "Open").inheritable).toBe(true);
});

test("undoing a move leaves a note that was moved again", async () => {
  const core = await openApp();
  const first = await file(core, "root", "First");
  const second = await file(core, "root", "Second");
  const note = await file(core, "root", "Note");
  await moveNote(note.placements[0], { parent: first.name });
  await core.patch(note.placements[0].name, { parent: second.name });
  await undo();
  expect([await parentsOf(core, note), errors()]).toEqual([[second.name], [REFUSAL]]);
});

test.each([
  [false, []],
  [true, ["root"]],
])("undoing the first filing under a jot, with a later one: %s, leaves the jot under %j", async (isUsed, parents) => {
  const core = await openApp();
  const jot = await core.create("jot");
  const note = await core.create("note");
  await fileNote(note.name, { parent: jot.name });
  if (isUsed) await file(core, jot.name, "Later");
  await undo();
  expect([await parentsOf(core, note), await parentsOf(core, jot)]).toEqual([[], parents]);
});
