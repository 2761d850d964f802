import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import { fileText, importFile, notesOf, zipOf } from "../support/transfer.ts";
import { databaseOf, instanceWith, withComments, withFiles } from "./memos-databases.ts";

const importAnn = (core, script, files = {}) =>
  importFile(core, zipOf({ "memos/memos_prod.db": databaseOf(instanceWith(script)), ...files }), "a.zip", "user=ann");

async function filesOf(core) {
  const { attachments } = await core.get("memos/topic");
  const texts = attachments.map(async ({ name }) => [name.split("/")[1], await fileText(core, `/file/${name}`)]);
  return Object.fromEntries(await Promise.all(texts));
}

const reasonsOf = (job) => job.skipped.map(({ reason }) => reason);

test("a private comment becomes a private note of its writer, and nobody else's import takes it", async () => {
  const core = startCore();
  const comments = withComments([1, "PRIVATE", "hers"], [2, "PRIVATE", "his"], [2, "PROTECTED", "members"]);
  expect(reasonsOf(await importAnn(core, comments))).toEqual(["It is a private comment of someone else's."]);
  expect(await core.get("memos/hers")).toMatchObject({
    visibility: "PRIVATE",
    relations: [{ type: "REFERENCE", relatedMemo: { name: "memos/topic" } }],
  });
  expect(await core.user("kim").status("GET", "memos/hers")).toBe(403);
  for (const visibility of ["PROTECTED", "PUBLIC"]) await core.patch("memos/topic", { visibility });
  expect((await core.get("memos/topic/comments")).memos).toMatchObject([
    { content: "members", visibility: "PROTECTED" },
  ]);
});

test.each([
  ["ACCESS", '{"accessMode": "INSTANCE_ACCESS_MODE_PRIVATE"}', "PROTECTED"],
  ["MEMO_RELATED", '{"disallowPublicVisibility": true}', "PROTECTED"],
  ["disable-public-memos", "true", "PROTECTED"],
  ["ACCESS", '{"accessMode": "INSTANCE_ACCESS_MODE_PUBLIC"}', "PUBLIC"],
])("with the setting %s %s, a public note arrives as %s", async (name, value, visibility) => {
  const core = startCore();
  await importAnn(core, `INSERT INTO system_setting VALUES ('${name}', '${value}')`);
  expect(await notesOf(core)).toMatchObject([{ visibility }]);
});

test("a file in S3 is taken from a copy of the bucket if its size fits, and reported otherwise", async () => {
  const core = startCore();
  const rows = withFiles(
    { uid: "whole", key: "assets/a.png", size: 5 },
    { uid: "cut", key: "assets/b.png", size: 9 },
    { uid: "absent", key: "c.png", size: 5 },
    { uid: "his", key: "bob/c.png", size: 5, userId: 2 },
  );
  const without = await importAnn(core, rows);
  expect(without.attachments).toBe(0);
  expect(reasonsOf(without)).toEqual(Array(3).fill(expect.stringContaining("copy of the bucket")));

  const job = await importAnn(core, rows, {
    "s3/assets/a.png": "bytes",
    "s3/assets/b.png": "cut",
    "s3/bob/c.png": "Bob's",
  });
  expect(reasonsOf(job)).toEqual([expect.stringContaining("has 3 bytes"), expect.stringContaining("“c.png”")]);
  expect(await filesOf(core)).toEqual({ whole: "bytes" });
  expect(await core.contents("memos")).toEqual(["topic"]);
});

test("a file that is missing is reported, and never replaced by someone else's of the same name", async () => {
  const core = startCore();
  const rows = withFiles(
    { uid: "lost", reference: "2024/image.png", size: 5 },
    { uid: "his", reference: "2025/image.png", size: 5, userId: 2 },
    { uid: "lost-too", reference: "/var/opt/memos/old/top.png", size: 5 },
    { uid: "his-top", reference: "/var/opt/memos/top.png", size: 5, userId: 2 },
    { uid: "overwritten", reference: "assets/same.png", size: 9 },
    { uid: "his-later", reference: "assets/same.png", size: 5, userId: 2 },
    { uid: "no-blob", size: 9 },
    { uid: "moved", reference: "/var/opt/memos/uploads/x.png", size: 4 },
    { uid: "windows", reference: "C:\\memos\\uploads\\y.png" },
  );
  const his = ["2025/image.png", "top.png", "assets/same.png"].map((path) => [`memos/${path}`, "Bob's"]);
  const job = await importAnn(core, rows, {
    ...Object.fromEntries(his),
    "memos/uploads/x.png": "hers",
    "memos/uploads/y.png": "hers too",
  });
  expect(await filesOf(core)).toEqual({ moved: "hers", windows: "hers too" });
  expect(reasonsOf(job)).toEqual(Array(4).fill(expect.stringContaining("missing")));
});
