import { expect, test, vi } from "vitest";
import { shelf } from "../../src/api/shelf.ts";
import { EditSession } from "../../src/notes/drafts/edit-session.ts";
import { startCore } from "../api/support/core.ts";

// happy-dom has no Web Locks or IndexedDB.
Object.assign(shelf, {
  openTable: () => () => Promise.reject(new Error("No IndexedDB")),
  lock: (_name, _wait, work) => work(true),
});

test("an edit made elsewhere between a save and its retry outlives the next save", async () => {
  const core = startCore();
  const note = await core.create("first\n\nlast");
  const fetch = vi.fn(core.fetch).mockImplementationOnce(async (...request) => {
    await core.fetch(...request);
    await core.patch(note.name, { content: "first, mine\n\nlast, theirs" });
    throw new TypeError("The reply was lost.");
  });
  vi.stubGlobal("fetch", fetch);
  const session = EditSession.open(note);
  session.type("first, mine\n\nlast");
  await session.save();
  session.type(`Again ${session.content.value}`);
  await session.close();
  expect((await core.get(note.name)).content).toBe("Again first, mine\n\nlast, theirs");
});
