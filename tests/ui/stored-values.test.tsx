import { fireEvent, screen, within } from "@testing-library/preact";
import { expect, test, vi } from "vitest";
import { toasts } from "../../src/ui/toasts.ts";
import { ApiError } from "../../worker/contract/errors.ts";
import { verbatim } from "../../worker/contract/message.ts";
import { pause } from "../../worker/contract/pause.ts";
import { choose, inDialog, openApp, press, type } from "./support/app.tsx";

const label = (core, { name }, key, value, rest = {}) => core.post(`${name}/attributes`, { key, value, ...rest });
const file = (core, parent, title) => core.post(`memos?fileUnder=${parent.name}`, { title });
const shownValues = async (core, { name }, key) =>
  (await core.get(name)).attributes.filter((one) => one.key === key).map(({ value }) => value);

/** Lets `intercept` answer the UI's writes, or act before their answers arrive. */
function onWrite(intercept) {
  const send = fetch;
  vi.stubGlobal("fetch", (url, init) => (init.method === "GET" ? send(url, init) : intercept(() => send(url, init))));
}

const refuseWrites = () => onWrite(async () => new ApiError("exhausted", verbatim("No room.")).toResponse());

test.each([
  ["alone", undefined],
  ["under a value of the note's own", "Done"],
])("a template's value that is cleared in the table, %s, is gone from the board too", async (_, own) => {
  let note = { name: "" };
  const core = await openApp(async (core) => {
    const template = await core.create("Form");
    await label(core, template, "status", "Open");
    const folder = await file(core, { name: "root" }, "Jobs");
    await label(core, folder, "viewType", "table");
    note = await file(core, folder, "Roof");
    await label(core, note, "template", template.name, { type: "RELATION" });
    if (own) await label(core, note, "status", own);
    return folder.name;
  });
  const cell = await screen.findByLabelText("status of Roof");
  type(cell, "");
  fireEvent.keyDown(cell, { key: "Enter" });
  await expect.poll(() => shownValues(core, note, "status")).toEqual([""]);
  await press("Board");
  await within(await screen.findByRole("region", { name: "No status" })).findByText("Roof");
  await press("Table");
  expect((await screen.findByLabelText("status of Roof")).value).toBe("");
});

async function openForm() {
  let note = { name: "" };
  const core = await openApp(async (core) => {
    note = await core.create("Roof");
    await label(core, note, "field:town", "text");
    await label(core, note, "field:status", "choice: Open, Done");
    await label(core, note, "town", "Bath");
    return note.name;
  });
  return { core, note, town: await screen.findByLabelText("town") };
}

test("a field shows the stored value when another tab takes its save back at once", async () => {
  const { core, note, town } = await openForm();
  onWrite(async (send) => {
    const reply = await send();
    await core.post(`${note.name}/attributes:set`, { key: "town", values: ["Bath"] });
    return reply;
  });
  type(town, "York");
  fireEvent.keyDown(town, { key: "Enter" });
  await expect.poll(() => town.value).toBe("Bath");
});

test("after a failed save a choice goes back, and typed words stay, marked as unsaved", async () => {
  const { town } = await openForm();
  refuseWrites();
  const status = screen.getByLabelText("status");
  fireEvent.change(status, { target: { value: "Done" } });
  type(town, "York");
  fireEvent.keyDown(town, { key: "Enter" });
  await screen.findByText("No room.");
  await expect.poll(() => [status.value, town.value, town.getAttribute("aria-invalid")]).toEqual(["", "York", "true"]);
  fireEvent.keyDown(town, { key: "Escape" });
  expect(town.value).toBe("Bath");
});

test("a field that is being typed in keeps its value when the one before it is removed", async () => {
  const { core, note } = await openForm();
  await label(core, note, "town", "York");
  const second = await screen.findByLabelText("town, value 2");
  type(second, "Yorks");
  await core.post(`${note.name}/attributes:set`, { key: "town", values: ["York"] });
  expect(await screen.findByLabelText("town")).toBe(second);
  expect([second.value, await shownValues(core, note, "town")]).toEqual(["Yorks", ["York"]]);
});

test("a setting that cannot be saved goes back", async () => {
  await openApp(async () => "settings");
  const theme = await screen.findByRole("combobox", { name: "Theme" });
  refuseWrites();
  fireEvent.change(theme, { target: { value: "dark" } });
  expect(document.documentElement.dataset.theme).toBe("dark");
  await screen.findByText("No room.");
  await expect.poll(() => [theme.value, document.documentElement.dataset.theme]).toEqual(["system", "system"]);
});

test("a task that is ticked on the Tasks page follows what another tab does to it", async () => {
  let note = { name: "" };
  const core = await openApp(async (core) => {
    note = await core.create("- [ ] water");
    return "tasks";
  });
  const box = await screen.findByRole("checkbox", { name: "water" });
  fireEvent.click(box);
  await expect.poll(() => core.contents("memos")).toEqual(["- [x] water"]);
  for (const checked of [false, true]) {
    await core.post(`${note.name}:setTask`, { index: 0, checked });
    await expect.poll(() => screen.getByRole("checkbox", { name: "water" }).checked).toBe(checked);
  }
  await core.remove(note.name);
  await expect.poll(() => screen.queryByRole("checkbox")).toBeNull();
});

test("a card's box is cleared when another tab takes the tick back at once", async () => {
  let note = { name: "" };
  const core = await openApp(async (core) => {
    note = await core.create("- [ ] water");
  });
  const box = await screen.findByRole("checkbox", { name: "water" });
  onWrite(async (send) => {
    const reply = await send();
    await core.post(`${note.name}:setTask`, { index: 0, checked: false });
    return reply;
  });
  fireEvent.click(box);
  expect(box.checked).toBe(true);
  await expect.poll(() => box.checked).toBe(false);
});

async function openArchived(path) {
  return openApp(async (core) => {
    await core.patch((await core.create("old #trip")).name, { state: "ARCHIVED" });
    return path;
  });
}

test("a tag on an archived card finds archived notes", async () => {
  await openArchived("archive");
  const tag = await within(await screen.findByRole("article")).findByRole("link", { name: "#trip" });
  fireEvent.pointerDown(tag);
  expect(tag.hash).toBe("#/archive?q=%23trip");
});

test("all the notes of a search for archived ones can be unarchived", async () => {
  const core = await openArchived("?q=is:archived");
  await choose("Select");
  const bar = within(await screen.findByRole("region", { name: "Selection" }));
  await press("Select all", bar);
  expect(bar.queryByRole("button", { name: "Archive" })).toBeNull();
  await press("Unarchive", bar);
  await expect.poll(() => core.contents("memos")).toEqual(["old #trip"]);
  await expect.poll(() => toasts.value.map(({ message }) => message)).toEqual(["1 note unarchived"]);
});

const SCENE = JSON.stringify({ type: "excalidraw", version: 2, elements: [] });

test.each([
  [{ type: "DRAWING", content: SCENE }, ["Drawing"], [], /cannot become another type/],
  [{ content: "words" }, ["Note", "Code"], ["Drawing", "Folder"], /cannot become a drawing/],
])("the type dialog offers only what works for %j, and says why", async (fields, offered, withheld, reason) => {
  await openApp(async (core) => (await core.post("memos?fileUnder=root", fields)).name);
  await choose("Type, icon and colour…", screen, "Organise");
  const dialog = await inDialog("Type, icon and colour");
  const options = dialog.getAllByRole("option").map((option) => option.textContent);
  if (withheld.length === 0) expect(options).toEqual(offered);
  expect([...offered, ...withheld].filter((name) => options.includes(name))).toEqual(offered);
  dialog.getByText(reason);
});

test("a task that is ticked and cleared again ends cleared, though the first save is the slower", async () => {
  const core = await openApp(async (core) => void (await core.create("- [ ] water")));
  const box = await screen.findByRole("checkbox", { name: "water" });
  const delays = [100, 0];
  let saves = 0;
  onWrite(async (send) => {
    await pause(delays.shift());
    const reply = await send();
    saves += 1;
    return reply;
  });
  fireEvent.click(box);
  fireEvent.click(box);
  await expect.poll(() => saves).toBe(2);
  expect(await core.contents("memos")).toEqual(["- [ ] water"]);
});
