import { expect, test } from "vitest";
import { jsonOf } from "../../../worker/core/model/content/contents.ts";
import { readNoteState } from "../../../worker/core/model/write/sync-state.ts";
import { startCore } from "../support/core.ts";
import { exportZip, filesOf, importFolder, notesOf, textAt } from "../support/transfer.ts";

/** Stored copies are compared as text, and replicas by checksum. So a new field must leave a note without it as it is. */

async function filledNote() {
  const core = startCore();
  await importFolder(core, { "plan.md": "text" });
  const [{ name }] = await notesOf(core);
  await core.patch(name, { type: "CODE", language: "js", frontMatter: "a: {b: 1}", location: { latitude: 1 } });
  return { core, state: readNoteState(core.sql, name.slice("memos/".length)) };
}

test("a note's sync state and its envelope keep their keys, in order", async () => {
  const { state } = await filledNote();
  expect(Object.keys(state).join(" ")).toBe(
    "author commentOn type language title content frontMatter sourcePath visibility location state trash pinned " +
      "createTime updateTime attributes envelope unmerged",
  );
  expect(jsonOf(state)).toBe(
    '{"title":"plan","content":"text","frontMatter":"a: {b: 1}","sourcePath":"plan.md",' +
      '"location":{"placeholder":"","latitude":1,"longitude":0},"attributes":[]}',
  );
});

test("a note's record in an archive keeps its keys, in order, and has none for an empty field", async () => {
  const { core } = await filledNote();
  await core.create("plain");
  const files = filesOf(await exportZip(core));
  const path = Object.keys(files).find((name) => /notes\/\d+\.jsonl$/.test(name));
  const lines = textAt(files, path).trim().split("\n");
  expect(lines.map((line) => Object.keys(JSON.parse(line)).join(" ")).sort()).toEqual([
    "id path checksum fingerprint bodyAt state visibility createTime updateTime",
    "id path checksum fingerprint bodyAt trailer type language title frontMatter sourcePath state visibility location createTime updateTime",
  ]);
});
