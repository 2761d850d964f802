import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import { byTitle, exportZip, importFile } from "../support/transfer.ts";
import { outline } from "../support/tree.ts";

const CUT_OFF = `WITH RECURSIVE reached (id) AS (SELECT note_id FROM placements WHERE parent_id IS NULL
    UNION SELECT note_id FROM reached JOIN placements ON parent_id = reached.id)
  SELECT note_id FROM placements WHERE note_id NOT IN reached`;

test("between the slices of an import's undo, every filed note is in the tree", async () => {
  const source = startCore();
  const inner = await source.post("memos?fileUnder=root", { title: "Inner", type: "FOLDER" });
  const page = await source.post(`memos?fileUnder=${inner.name}`, { title: "Page" });
  for (let count = 0; count < 70; count++)
    await source.post(`memos?fileUnder=${page.name}`, { title: `Note ${count}` });
  const outer = await source.post("memos?fileUnder=root", { title: "Outer", type: "FOLDER" });
  await source.patch(inner.placements[0].name, { parent: outer.name });

  const core = startCore();
  const report = await importFile(core, await exportZip(source));
  await core.post(`memos?fileUnder=${inner.name}`, { title: "In the folder" });
  await core.post(`memos?fileUnder=${(await byTitle(core)).Page.name}`, { title: "Below the page" });
  const cutOff = [];
  core.app.subscribe(() => cutOff.push(core.sql.all(CUT_OFF).length));
  await core.post(`${report.name}:undo`);
  expect(cutOff.length).toBeGreaterThan(2);
  expect(Math.max(...cutOff)).toBe(0);
  expect((await outline(core)).sort()).toEqual([" Below the page", "In the folder", "Page"]);
});
