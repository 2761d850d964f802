import { expect, test } from "vitest";
import { TICKS_PER_MILLISECOND } from "../../../worker/core/kernel/store/store.ts";
import { MIGRATIONS, migrate } from "../../../worker/core/migrations/migrate.ts";
import { startCore } from "../support/core.ts";
import { openDatabase } from "../support/database.ts";
import { outline } from "../support/tree.ts";

/** Database 12 with a parent in the trash. One child was restored alone, and the other was taken out of its second place by hand. */
function upgraded() {
  const database = openDatabase();
  const { sql } = database;
  migrate(sql, MIGRATIONS.slice(0, 12));
  const time = Math.floor(startCore().platform.now() / 1000) - 60;
  sql.script(
    "INSERT INTO users (id, uid, username, role, create_time, update_time) VALUES (1, 'u', 'owner', 'ADMIN', 0, 0)",
  );
  for (const [index, title] of ["parent", "restored", "unfiled"].entries()) {
    const id = index + 1;
    sql.run(
      `INSERT INTO notes (id, uid, author_id, state, visibility, pinned, create_time, update_time, clock)
       VALUES (?1, ?2, 1, 'NORMAL', 'PRIVATE', 0, 0, 0, ?1)`,
      [id, title],
    );
    sql.run("INSERT INTO note_bodies (note_id, title, content) VALUES (?, ?, '')", [id, title]);
    sql.run("INSERT INTO placements VALUES (?, ?, ?, ?, ?, '', ?)", [
      id,
      `place${id}`,
      id,
      id === 1 ? null : 1,
      `a${id}`,
      Number(id === 1),
    ]);
  }
  sql.run("UPDATE notes SET state = 'DELETED', state_before_delete = 'NORMAL', delete_time = ? WHERE id = 1", [time]);
  sql.run("INSERT INTO changes VALUES (1, 'placement', 'unfiled/second', ?, 'device', 1)", [
    (time + 5) * 1000 * TICKS_PER_MILLISECOND,
  ]);
  return startCore({ database });
}

test("a note that database 12 restored without its parent comes to the top, and returns with the parent", async () => {
  const core = upgraded();
  await core.finishChores();
  expect(await outline(core)).toEqual(["restored"]);
  await core.post("memos/parent:undelete");
  expect(await outline(core)).toEqual(["parent", " restored", " unfiled"]);
});

test("it also comes to the top if the trash is emptied before the chores", async () => {
  const core = upgraded();
  await core.remove("trash");
  await core.finishChores();
  expect(await outline(core)).toEqual(["restored"]);
});

test("it stays out of the tree once it is taken out by hand", async () => {
  const core = upgraded();
  await core.finishChores();
  await core.remove((await core.get("memos/restored")).placements[0].name);
  await core.finishChores();
  expect(await outline(core)).toEqual([]);
});
