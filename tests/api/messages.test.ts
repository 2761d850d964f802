import { expect, test } from "vitest";
import { startCore } from "./support/core.ts";
import { importFile, importFolder } from "./support/transfer.ts";

test("an error has a code and parameters beside the fields that Memos has", async () => {
  expect((await startCore().send("GET", "memos/nothing")).json).toEqual({
    code: 5,
    message: 'Note "nothing" was not found.',
    details: [],
    messageInfo: { code: "note.not-found", text: 'Note "nothing" was not found.', params: { id: "nothing" } },
  });
});

test("a value that looks like a placeholder stays as it is", async () => {
  const { json } = await startCore().send("GET", `memos?orderBy=${encodeURIComponent("{term} $&")}`);
  expect(json.message).toContain('orderBy: "{term} $&" is not');
  expect(json.messageInfo.params).toEqual({ term: "{term} $&" });
});

test("a cause is a message of its own, and a number stays a number", async () => {
  const { json } = await startCore().send("POST", "memos", { title: "x".repeat(1001) });
  expect(json.message).toBe("title: may have 1000 characters at most");
  expect(json.messageInfo).toMatchObject({
    code: "input.invalid",
    params: { field: "title", cause: { code: "input.too-long", params: { limit: 1000 } } },
  });
});

test("a schema's own complaint has its code", async () => {
  const { json } = await startCore().send("POST", "memos", { language: "{}" });
  expect(json.message).toBe("language: must be a name such as python or c++");
  expect(json.messageInfo.params.cause.code).toBe("input.bad-language");
});

test("a job's error and an import's remarks keep their codes in the database", async () => {
  const core = startCore();
  expect(await importFile(core, "", "empty.zip")).toMatchObject({
    error: "This file is empty.",
    errorInfo: { code: "import.empty-file" },
  });
  expect((await importFolder(core, { "a.md": "![](gone.png)" })).warnings).toMatchObject([
    {
      reason: "It links to “gone.png”, which is not in this import.",
      reasonInfo: { code: "import.link-target-missing", params: { link: "gone.png" } },
    },
  ]);
});

test("a remark that is cut short keeps no more in its parameters", async () => {
  const link = `${"long/".repeat(195)}end.png`;
  const { warnings } = await importFolder(startCore(), { "a.md": `![](${link})` });
  expect(warnings[0].reason).toHaveLength(1000);
  expect(warnings[0].reasonInfo).toEqual({ text: warnings[0].reason });
});
