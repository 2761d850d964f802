import { describe, expect, test } from "vitest";
import { randomId } from "../../../worker/contract/ids.ts";
import { findUser } from "../../../worker/core/model/users/users.ts";
import { createNote } from "../../../worker/core/model/write/notes.ts";
import { addPlacement } from "../../../worker/core/model/write/placements.ts";
import { PASSWORD } from "../support/client.ts";
import { DAY, startCore } from "../support/core.ts";
import { MIGRATED, openDatabase } from "../support/database.ts";

const SIZE = 300;
/** An erased note is three changes: it, its placement, and its way into the trash. */
const MAX_CHANGES = 160;

const UNREACHABLE = `WITH RECURSIVE reached (id) AS (
    SELECT NULL UNION SELECT n.id FROM reached r JOIN placements p ON p.parent_id IS r.id JOIN notes n ON n.id = p.note_id
    WHERE n.state != 'DELETED')
  SELECT uid FROM notes WHERE state != 'DELETED' AND id IN (SELECT note_id FROM placements)
    AND id NOT IN (SELECT id FROM reached WHERE id IS NOT NULL)`;

/** Half of the notes lie in the folder itself. Each of the rest lies under two earlier ones, at any depth. */
function addFolder({ app, sql }, username = "owner") {
  const author = findUser(sql, username);
  app.services.store.write((transaction) => {
    const ids = [];
    for (let index = 0; index < SIZE; index++) {
      const uid = index === 0 ? "folder" : `note-${index}`;
      const id = createNote(transaction, author, uid, { content: `${uid} #tag` });
      const parents = index === 0 ? [null] : index < SIZE / 2 ? [ids[0]] : [ids[index - 7], ids[index >> 1]];
      for (const parentId of parents) addPlacement(transaction, { id, uid }, { uid: randomId(), parentId });
      ids.push(id);
    }
  });
}

/** `between` runs wherever the core lets other requests in. */
function largeCore(database = openDatabase(MIGRATED)) {
  const core = startCore({
    database,
    async giveWay() {
      expect(core.sql.all(UNREACHABLE)).toEqual([]);
      await core.between?.(++core.turns);
    },
  });
  core.turns = 0;
  core.count = (state) => core.sql.get("SELECT count(*) AS count FROM notes WHERE state = ?", [state]).count;
  return core;
}

function withFolder() {
  const core = largeCore();
  addFolder(core);
  return core;
}

const trash = (core) => core.remove("memos/folder");
const restore = (core) => core.post("memos/folder:undelete");
const duplicate = (core) => core.post("memos/folder:duplicate", {});
const batch = (action) => (core) => core.post("memos:batch", { action, names: ["memos/folder"] });

describe("a large folder", () => {
  test.each([
    ["deleting", undefined, trash, 0, SIZE],
    ["deleting in a batch", undefined, batch("DELETE"), 0, SIZE],
    ["restoring", trash, restore, SIZE, 0],
    ["restoring in a batch", trash, batch("UNDELETE"), SIZE, 0],
    ["erasing", undefined, (core) => core.remove("memos/folder?erase=true"), 0, 0],
    ["emptying the trash", trash, (core) => core.remove("trash"), 0, 0],
    ["duplicating", undefined, duplicate, 2 * SIZE, 0],
    [
      "applying it as a template",
      undefined,
      (core) => core.post("memos?fileUnder=root&template=memos/folder", {}),
      2 * SIZE,
      0,
    ],
    ["expiry", trash, (core) => core.liveThrough(31 * DAY), 0, 0],
  ])("takes short transactions for %s, and the tree is whole between them", async (_, prepare, act, live, trashed) => {
    const core = withFolder();
    await prepare?.(core);
    const sizes = [];
    core.app.subscribe(({ changes }) => sizes.push(changes.length));
    await act(core);
    expect([core.count("NORMAL"), core.count("DELETED"), core.reported]).toEqual([live, trashed, []]);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(MAX_CHANGES);
  });

  test("takes short transactions when its author is deleted", async () => {
    const core = largeCore();
    core.user("ann");
    addFolder(core, "ann");
    await core.patch("users/ann", { state: "ARCHIVED" });
    const sizes = [];
    core.app.subscribe(({ changes }) => sizes.push(changes.length));
    await core.remove("users/ann", { currentPassword: PASSWORD });
    expect(core.count("NORMAL") + core.count("DELETED")).toBe(0);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(MAX_CHANGES + 50);
  });

  test("lets notes be saved while it is deleted, and follows what is moved meanwhile", async () => {
    const core = withFolder();
    core.between = async (turn) => {
      if (turn !== 2) return;
      await core.post("memos/note-1/placements", { parent: "root" });
      await core.post("memos?fileUnder=memos/folder", { content: "late" });
    };
    await trash(core);
    expect(await core.contents("memos")).toEqual(["note-1 #tag"]);
    await restore(core);
    expect(core.count("NORMAL")).toBe(SIZE + 1);
  });

  test("comes back whole from an Undo that arrives before the deletion has ended", async () => {
    const core = withFolder();
    let undone = null;
    core.between = () => {
      undone ??= restore(core);
    };
    await trash(core);
    await undone;
    expect([core.count("NORMAL"), await core.tagCounts()]).toEqual([SIZE, { tag: SIZE }]);
  });

  test("loses nothing to emptying the trash while it is being restored", async () => {
    const core = withFolder();
    await trash(core);
    let emptied = null;
    core.between = () => {
      emptied ??= core.remove("trash");
    };
    await restore(core);
    await emptied;
    expect(core.count("NORMAL")).toBe(SIZE);
  });

  test.each([
    ["deleting goes on by itself", undefined, trash, (core) => core.finishChores(), 0],
    ["restoring goes on by itself", trash, restore, (core) => core.finishChores(), SIZE],
    ["restoring ends before the trash is emptied", trash, restore, (core) => core.remove("trash"), SIZE],
    ["a deletion can be undone", undefined, trash, restore, SIZE],
  ])("after a crash halfway, %s", async (_, prepare, act, resume, live) => {
    const core = withFolder();
    await prepare?.(core);
    core.turns = 0;
    let bytes = null;
    core.between = (turn) => {
      if (turn === 4) bytes = core.database.bytes();
    };
    await act(core);
    const restarted = largeCore(openDatabase(bytes));
    expect(restarted.count("NORMAL") % SIZE).not.toBe(0);
    await resume(restarted);
    expect([restarted.count("NORMAL"), restarted.count("DELETED")]).toEqual([live, SIZE - live]);
  });

  test("has a copy of the same shape after a crash halfway through duplicating", async () => {
    const core = withFolder();
    let bytes = null;
    core.between = (turn) => {
      if (turn === 4) bytes = core.database.bytes();
    };
    await duplicate(core);
    const restarted = largeCore(openDatabase(bytes));
    expect(restarted.count("NORMAL")).toBeLessThan(2 * SIZE);
    await restarted.finishChores();
    const placesOf = (isOriginal) =>
      restarted.sql.all(
        `SELECT child.content, parent.content AS parent, p.position FROM placements p JOIN notes n ON n.id = p.note_id
           JOIN note_bodies child ON child.note_id = p.note_id JOIN note_bodies parent ON parent.note_id = p.parent_id
         WHERE (n.uid LIKE 'note-%') = ? ORDER BY 1, 2`,
        [isOriginal],
      );
    expect([restarted.count("NORMAL"), placesOf(0)]).toEqual([2 * SIZE, placesOf(1)]);
  });
});
