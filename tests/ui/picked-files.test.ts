// @vitest-environment node
import { expect, test } from "vitest";
import { asImports } from "../../src/features/import/picked-files.ts";
import { startCore } from "../api/support/core.ts";
import { finished, notesOf } from "../api/support/transfer.ts";

const picked = (path, content = path) => ({
  path,
  file: new File([content], path.split("/").at(-1), { lastModified: Date.parse("2020-01-02T03:04:05Z") }),
});

test("a folder's files reach the importer whole, at any length of path and of content", async () => {
  // The length of a path's record passes 99 and 100, and that of the content a block's 512.
  const files = Array.from({ length: 600 }, (_, n) =>
    picked(`Vault/日本/${"x".repeat(n % 120)}${n}.md`, "y".repeat(n + 1)),
  );
  const [tar, ...more] = await asImports([...files, picked("Vault/.git/HEAD.md")]);
  expect([tar.name, more]).toEqual(["Vault", []]);
  const core = startCore();
  await finished(core, await core.post("imports?filename=Vault", tar));
  const arrived = (await notesOf(core)).map((note) => [note.sourcePath, note.content.length, note.createTime]);
  expect(arrived.sort()).toEqual(files.map(({ path, file }) => [path, file.size, "2020-01-02T03:04:05Z"]).sort());
});

test("archives go by themselves, and loose files together", async () => {
  const names = async (...paths) => (await asImports(paths.map((path) => picked(path)))).map(({ name }) => name);
  expect(await names("a.md")).toEqual(["a.md"]);
  expect(await names("a.md", "one.ZIP", "b.png", "two.zip")).toEqual(["one.ZIP", "two.zip", "2 files"]);
  expect(await names("Vault/attached.zip")).toEqual(["Vault"]);
});
