import { expect, test } from "vitest";
import { pauseAccess } from "../../../worker/core/features/restore/pause.ts";
import { startWorld } from "./helpers.ts";

test("a comment on a note that a restore has hidden stays on its device, and is sent once the note is shown", async () => {
  const world = startWorld();
  const note = await world.account("ana").create({ content: "Shared", visibility: "PROTECTED" });
  const ben = await world.linkedDevice("ben");
  const backup = world.server.backUp();
  const file = await ben.upload("a.txt", "bytes");
  await ben.post(`${note.name}/comments`, { content: "My words", attachments: [file] });
  await ben.sync();

  world.server.restore(backup);
  pauseAccess(world.server.app.services);
  world.server.sql.script("UPDATE users SET is_paused = 0; UPDATE access_tokens SET is_paused = 0");
  const { refusedCount } = await ben.sync();
  expect(refusedCount).toBe(1);
  expect(await ben.status("GET", note.name)).toBe(404);

  const ana = world.account("ana");
  await ana.post("users/ana/pausedAccess/sharing:resume");
  // The round that the server's news starts. One that a person asks for tries all refusals again.
  await ben.app.sync.runRound();
  for (const client of [ben, ana]) expect(await client.contents(`${note.name}/comments`)).toEqual(["My words"]);
  await ben.sync();
  expect(await (await ana.fetch(`/file/${file.name}`)).text()).toBe("bytes");
});
