import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import { exportZip, fillWithEverything, importFile } from "../support/transfer.ts";

const WHOLE = { ok: true, problems: [] };

test("no text that can be saved or imported raises a false alarm", async () => {
  const core = startCore();
  await fillWithEverything(core);
  const odd = ["\0", "end\0\0", "\uFEFFmark", "\uFFFD", '"\\u0000"', "\b\f\x7f\u2028", "😀".repeat(3000), "[1]", ""];
  // These pass the API by, which refuses a lone surrogate.
  core.fill([...odd, "\uD800", "a\0\uDC00", `${"\uD83D".repeat(5000)}`]);
  for (const { uid } of core.sql.all("SELECT uid FROM notes ORDER BY id DESC LIMIT 12")) {
    await core.patch(`memos/${uid}`, { content: "Replaced\0" });
  }
  core.fill(["\uD800", "a\0\uDC00"]);
  expect(await core.post("storage:check")).toEqual(WHOLE);
  const other = startCore();
  await importFile(other, await exportZip(core));
  expect(await other.post("storage:check")).toEqual(WHOLE);
});
