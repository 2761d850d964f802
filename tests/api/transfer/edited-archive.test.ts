import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import {
  byTitle,
  bytesOf,
  everything,
  exportZip,
  filesOf,
  fileText,
  fillWithEverything,
  importFile,
  importFolder,
  notesOf,
  textAt,
} from "../support/transfer.ts";

const TRIP = "2026/Trip.md";

async function exported() {
  const core = startCore();
  const made = await fillWithEverything(core);
  const files = filesOf(await exportZip(core));
  const edit = (from, to) => ({ ...files, [TRIP]: textAt(files, TRIP).replace(from, to) });
  return { core, files, edit, ...made };
}

const historyOf = async (core, { name }) =>
  (await core.get(`${name}/revisions`)).revisions.map(({ content }) => content);

test("a file edited by hand comes back with the edit, and with all else", async () => {
  const { core, edit, trip } = await exported();
  const files = edit(/title: Trip(.*)Second draft #travel\/japan/s, "title: Journey\nmood: good$1Third ![](new.png)");
  const to = startCore();
  expect(await importFolder(to, { ...files, "2026/new.png": "new bytes" })).toMatchObject({ notes: 6, skipped: [] });
  const [before, after] = [await core.get(trip.name), await to.get(trip.name)];
  expect(after).toMatchObject({
    title: "Journey",
    pinned: true,
    visibility: "PUBLIC",
    location: before.location,
    tags: [],
  });
  expect(after.frontMatter).toBe("rating: 007 # of ten\n");
  expect(after.attributes).toContainEqual(expect.objectContaining({ key: "mood", value: "good" }));
  expect(after.content.split("\n")[0]).toBe(before.content.split("\n")[0]);
  expect(await fileText(to, /Third !\[\]\((.*)\)/.exec(after.content)[1])).toBe("new bytes");
  expect(after.attachments.map(({ filename }) => filename)).toEqual(["照片(1).jpg", "scan #2 100%.png", "new.png"]);
  expect(await historyOf(to, trip)).toEqual(["First draft #travel/japan"]);
});

test("files saved again with other line ends, in UTF-16, in another folder or under another name are the same notes", async () => {
  const { core, files } = await exported();
  const { [TRIP]: _, ...rest } = files;
  const saved = Buffer.from(`\uFEFF${textAt(files, TRIP).replaceAll("\n", "\r\n")}`, "utf16le");
  const moved = Object.entries({ ...rest, "2026/Renamed.md": saved }).map(([path, bytes]) => [
    `My backup/${path}`,
    bytes,
  ]);
  const to = startCore();
  expect(await importFolder(to, Object.fromEntries(moved))).toMatchObject({ format: "satchel", skipped: [] });
  expect(await everything(to)).toEqual(await everything(core));
});

test("a copied, an added, a deleted and a spoilt file are each accounted for", async () => {
  const { files, edit, trip } = await exported();
  const { "2019/2019-01-02 Also shows it.md": _, ...rest } = edit("title: Trip", "title: [Trip");
  const to = startCore();
  const report = await importFolder(to, { ...rest, "copy.md": files[TRIP], "Added.md": "new words" });
  expect(report.skipped).toMatchObject([
    { path: "2019/2019-01-02 Also shows it.md", reason: expect.stringContaining("not there") },
  ]);
  expect(report.warnings).toContainEqual(
    expect.objectContaining({ path: TRIP, reason: expect.stringContaining("front matter") }),
  );
  expect((await notesOf(to)).map(({ title }) => title).sort()).toEqual(["Added", "Script", "Trip", "Trip"]);
  expect(await to.get(trip.name)).toMatchObject({ pinned: true, content: expect.stringContaining("Second draft") });
});

test("an edit reaches the app that it was exported from, once, and Undo takes it back", async () => {
  const { core, edit, trip } = await exported();
  const { etag, ...before } = await core.get(trip.name);
  const report = await importFolder(core, edit("Second", "Third"));
  expect(report).toMatchObject({ notes: 0, updated: 1, unchanged: 5, attachments: 0 });
  expect((await core.get(trip.name)).content).toContain("Third draft");
  expect(await historyOf(core, trip)).toContain(before.content);
  expect(await importFolder(core, edit("Second", "Third"))).toMatchObject({ notes: 0, updated: 0, unchanged: 6 });
  await core.post(`${report.name}:undo`);
  expect(await core.get(trip.name)).toMatchObject(before);
});

test("an older archive never overwrites newer text, and a newer one updates", async () => {
  const { core, files, trip } = await exported();
  const other = startCore();
  await importFolder(other, files);
  core.pass(10);
  await core.patch(trip.name, { content: `${(await core.get(trip.name)).content} and more` });
  const report = await importFolder(core, files);
  expect(report.skipped).toMatchObject([{ path: TRIP, reason: expect.stringContaining("newer") }]);
  expect((await core.get(trip.name)).content).toMatch(/and more$/);
  expect((await historyOf(core, trip))[0]).toMatch(/Second draft #travel\/japan$/);
  expect(await importFile(other, await exportZip(core))).toMatchObject({ updated: 1, notes: 0 });
  expect((await other.get(trip.name)).content).toMatch(/and more$/);
});

test("a note changed both in the app and in its file keeps both texts", async () => {
  const { core, edit, trip } = await exported();
  await core.patch(trip.name, { content: "Changed in the app" });
  expect(await importFolder(core, edit("Second", "By hand"))).toMatchObject({ notes: 1, warningCount: 1 });
  expect(await importFolder(core, edit("Second", "By hand"))).toMatchObject({ notes: 0 });
  expect((await core.get(trip.name)).content).toBe("Changed in the app");
  expect(await core.search("hand")).toHaveLength(1);
});

test("settings that were chosen here stay, and a bad line of the manifest loses no note", async () => {
  const { files } = await exported();
  const to = startCore();
  await to.patch("users/owner/settings/GENERAL", { generalSetting: { theme: "light" } });
  const list = "_satchel/notes/000000.jsonl";
  const report = await importFolder(to, { ...files, [list]: textAt(files, list).replace("{", "") });
  expect(report).toMatchObject({ notes: 6, skipped: [{ path: `${list}, line 1` }] });
  expect((await byTitle(to)).Trip.content).toContain("Second draft");
  expect((await to.get("users/owner/settings/GENERAL")).generalSetting.theme).toBe("light");
});

test("an archive from a newer release is refused whole", async () => {
  const { files } = await exported();
  const to = startCore();
  const report = await importFolder(to, {
    ...files,
    "_satchel/manifest.json": bytesOf('{"format":"satchel","version":999}'),
  });
  expect(report).toMatchObject({
    state: "FAILED",
    error: expect.stringContaining("newer release"),
    notes: 0,
    attachments: 0,
  });
});

test("an archive gives back the files that a restored database lacks", async () => {
  const { core, files, photo } = await exported();
  const attachments = core.platform.files.stored.size;
  core.platform.files.stored.clear();
  expect(await importFolder(core, files)).toMatchObject({ notes: 0, attachments });
  expect(await importFolder(core, files)).toMatchObject({ notes: 0, attachments: 0 });
  expect(await fileText(core, `/file/${photo.name}`)).toBe("photo bytes");
  expect((await core.post("storage:check")).ok).toBe(true);
});

test("a date or a state that is edited in the file reaches the note here, and a replaced picture is reported", async () => {
  const { core, edit, trip } = await exported();
  const files = edit(/created: .*/, "created: 2020-01-02T03:04:05Z\narchived: true");
  const picture = "2026/attachments/照片(1).jpg";
  const report = await importFolder(core, { ...files, [picture]: "another picture" });
  expect(report).toMatchObject({ updated: 1, skipped: [{ path: picture }] });
  expect(await core.get(trip.name)).toMatchObject({ createTime: "2020-01-02T03:04:05Z", state: "ARCHIVED" });
  await core.post(`${report.name}:undo`);
  await core.finishChores();
  expect(await core.get(trip.name)).toMatchObject({ createTime: trip.createTime, state: "NORMAL" });
});
