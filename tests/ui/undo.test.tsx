import { act, renderHook, screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { relabel } from "../../src/features/collections/parts.tsx";
import { selectionCommands } from "../../src/features/selection/selection-commands.tsx";
import { duplicateNote, fileNote, moveNote, sortBelow } from "../../src/features/tree/tree-actions.ts";
import { readMap } from "../../src/features/visual/relation-map/lines.ts";
import { useMapEdits } from "../../src/features/visual/relation-map/use-map-edits.ts";
import { commandsFor } from "../../src/notes/actions/note-commands.ts";
import { editDetails } from "../../src/notes/actions/open-details.tsx";
import { selectedNotes } from "../../src/notes/state/selection.ts";
import { toasts, undoLast } from "../../src/ui/toasts.ts";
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

test("erasing a template from its menu says that it is in use", async () => {
  const core = await openApp();
  const template = await file(core, "root", "Form");
  const { name } = await core.create("Roof");
  await core.post(`${name}/attributes`, { type: "RELATION", key: "template", value: template.name });
  await core.remove(template.name);
  commandsFor({ ...template, state: "DELETED" })
    .find(({ label }) => label === "Erase for good")
    .run();
  expect((await screen.findByText(/is the template of/)).textContent).toContain("“Form” is the template of 1 note");
});

test("undoing a tagging removes the tag that it added, and no other", async () => {
  const cases = [
    { before: "plain", expected: "plain" },
    { before: "archived\n", state: "ARCHIVED", expected: "archived\n" },
    { before: "below #new/york", expected: "below #new/york" },
    { before: "a", later: "a #new thing\n\n#new", expected: "a #new thing" },
    { before: "b", later: "b\n\n#new\n\nmore\n\n#new", expected: "b\n\nmore\n\n#new" },
    { before: "c", later: "c\n\n#new and more", expected: "c\n\nand more" },
    { before: "d\n\n#old", later: "d!\n\n#old #new #new/er", expected: "d!\n\n#old #new/er" },
    { before: "e\nf", later: "#new e\nf", expected: "#new e\nf" },
    { before: "g", later: "g\n\n#new/er", expected: "g\n\n#new/er" },
    { before: "```\nopen", later: "#new\n\n```\nopen\n```\n#new", expected: "```\nopen\n```\n#new" },
  ];
  const core = await openApp();
  const names = [];
  for (const { before, state } of cases) {
    const { name } = await core.create(before);
    if (state) await core.patch(name, { state });
    names.push(name);
  }
  selectedNotes.names.value = new Set(names);
  selectionCommands()[0].run();
  await submit("Add a tag", { Tag: "new" });
  await screen.findByText("9 notes tagged");
  for (const [index, { later }] of cases.entries()) if (later) await core.patch(names[index], { content: later });
  await undo();
  selectedNotes.names.value = new Set();
  const contents = await Promise.all(names.map(async (name) => (await core.get(name)).content));
  expect([contents, errors()]).toEqual([cases.map(({ expected }) => expected), []]);
});

const childrenOf = async (core, { name }) => (await core.get(`${name}/children`)).memos;

test.each([
  ["nothing", async () => {}],
  ["its text", (core, copy) => core.patch(copy.name, { content: "mine" })],
  ["a label", (core, copy) => core.post(`${copy.name}/attributes`, { key: "mine" })],
  ["a child's text", async (core, copy) => core.patch((await childrenOf(core, copy))[0].name, { content: "mine" })],
  ["a grandchild", async (core, copy) => file(core, (await childrenOf(core, copy))[0].name, "Mine")],
])("undoing Duplicate deletes only a copy that is as it was made: %s changed", async (what, change) => {
  const core = await openApp();
  const folder = await file(core, "root", "Folder");
  const note = await file(core, folder.name, "Note");
  await file(core, note.name, "Child");
  await duplicateNote({ note, placement: note.placements[0] });
  await change(core, (await childrenOf(core, folder))[1]);
  await undo();
  expect([(await childrenOf(core, folder)).length, errors()]).toEqual(what === "nothing" ? [1, []] : [2, [REFUSAL]]);
});

test.each([
  ["a later move", "BCA", [REFUSAL]],
  ["a later note", "CDAB", []],
])("undoing a sort keeps %s", async (what, expected, refusals) => {
  const core = await openApp();
  const folder = await file(core, "root", "Folder");
  const notes = {};
  for (const title of "CAB") notes[title] = await file(core, folder.name, title);
  await core.patch(notes.B.name, { state: "ARCHIVED" });
  await sortBelow(folder.name, { by: "TITLE" });
  if (what === "a later move") await core.patch(notes.A.placements[0].name, { after: notes.C.name });
  else await core.patch((await file(core, folder.name, "D")).placements[0].name, { after: notes.A.name });
  await undo();
  const titles = (await childrenOf(core, folder)).map(({ title }) => title);
  expect([titles.join(""), errors()]).toEqual([expected, refusals]);
});

async function openMap(content) {
  const core = await openApp();
  const map = await core.post("memos", { type: "RELATION_MAP", content });
  return { core, map, edits: renderHook(() => useMapEdits(map)).result.current };
}

test.each([
  ["- [[Ann]] 50, 60\nwords", "- [[Ann]] 1, 2\nwords", []],
  ["- [[Ann]] 70, 80\n", "- [[Ann]] 70, 80\n", [REFUSAL]],
])("undoing the move of a box in %j gives %j", async (later, expected, refusals) => {
  const { core, map, edits } = await openMap("- [[Ann]] 1, 2\n");
  const [box] = readMap(map.content).boxes;
  await act(() => edits.move(box, { x: 50.2, y: 60 }));
  await core.patch(map.name, { content: later });
  await undo();
  expect([(await core.get(map.name)).content, errors()]).toEqual([expected, refusals]);
});

test.each([
  ["", []],
  ["mine", ["mine"]],
])("undoing a new box keeps its note only if it has been written in: %j", async (words, kept) => {
  const { core, map, edits } = await openMap("");
  const note = await core.post("memos", { title: "Ann" });
  await act(() => edits.add(note, { x: 0, y: 0 }, { isNew: true }));
  if (words) await core.patch(note.name, { content: words });
  await undo();
  const { memos } = await core.get("memos");
  expect(memos.filter(({ name }) => name === note.name).map(({ content }) => content)).toEqual(kept);
  expect((await core.get(map.name)).content).toBe("");
});

test("undoing the making of a linked note keeps it once it has been written in", async () => {
  const core = await openApp(async (core) => void (await core.create("see [[Roof]]")));
  const link = await screen.findByText("Roof");
  await expect.poll(() => link.title).toContain("Click to make it");
  link.click();
  await screen.findByText("“Roof” created");
  const { name } = (await core.get("memos")).memos.find(({ title }) => title === "Roof");
  await core.patch(name, { content: "mine" });
  await undo();
  expect([(await core.get(name)).state, errors()]).toEqual(["NORMAL", [REFUSAL]]);
});

const runCommand = (commands, wanted) => commands.find(({ label }) => label === wanted).run();

function deleteSelection({ name }) {
  selectedNotes.names.value = new Set([name]);
  return runCommand(selectionCommands(), "Delete");
}

test.each([
  ["a note", (note) => runCommand(commandsFor(note), "Delete")],
  ["a selection", deleteSelection],
])("the Undo key, pressed while %s is being deleted, takes that back and not the act before", async (_, remove) => {
  const core = await openApp();
  const archived = await core.create("archived");
  const deleted = await core.create("deleted");
  await runCommand(commandsFor(archived), "Archive");
  const resume = core.stall();
  const acts = [remove(deleted), undoLast()];
  resume();
  await Promise.all(acts);
  expect(await core.contents("memos")).toEqual(["deleted"]);
});

test("the Undo key, pressed during an act that fails, leaves the act before", async () => {
  const core = await openApp();
  const archived = await core.create("archived");
  const gone = await core.create("gone");
  await core.remove(gone.name);
  await runCommand(commandsFor(archived), "Archive");
  await Promise.all([runCommand(commandsFor(gone), "Archive"), undoLast()]);
  expect(errors()).toHaveLength(1);
  expect(await core.contents("memos?state=ARCHIVED")).toEqual(["archived"]);
});
