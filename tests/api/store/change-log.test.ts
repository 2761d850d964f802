import { expect, test } from "vitest";
import { logged } from "../../../worker/core/kernel/store/change-log.ts";
import { renameNote } from "../../../worker/core/model/write/change-id.ts";
import { startCore } from "../support/core.ts";
import { misloggedNotes } from "../support/soundness.ts";

const entries = ({ sql }) => sql.all("SELECT uid, erased FROM changes WHERE entity = 'note' ORDER BY seq");

test("a note has one entry in the log, through edits, erasing, a second life and a new id", async () => {
  const core = startCore();
  await core.post("memos?memoId=a", { content: "a" });
  await core.post("memos?memoId=b", { content: "b" });
  await core.patch("memos/a", { content: "edited" });
  expect(entries(core)).toEqual([
    { uid: "b", erased: 0 },
    { uid: "a", erased: 0 },
  ]);
  await core.remove("memos/a?erase=true");
  await core.remove("memos/b?erase=true");
  await core.post("memos?memoId=a", { content: "again" });
  expect(entries(core)).toEqual([
    { uid: "b", erased: 1 },
    { uid: "a", erased: 0 },
  ]);
  core.app.services.store.write((transaction) => renameNote(transaction, "a", "b"));
  expect(entries(core)).toEqual([
    { uid: "a", erased: 1 },
    { uid: "b", erased: 0 },
  ]);
  expect(misloggedNotes(core.sql)).toEqual([]);
  core.sql.run("UPDATE notes SET clock = clock + 1");
  expect(misloggedNotes(core.sql)).toContain("Mislogged: b");
});

test("an entry is found through the log's two indexes", () => {
  const plan = startCore().sql.all(`EXPLAIN QUERY PLAN SELECT ${logged("seq", "?1", "?2")}`, ["note", "a"]);
  expect(plan.map(({ detail }) => detail).filter((detail) => / changes /.test(`${detail} `))).toEqual([
    expect.stringContaining("changes_by_id (entity=? AND uid=?)"),
    expect.stringContaining("note_changes_by_clock (clock=?)"),
  ]);
});
