import { expect, test } from "vitest";
import { MARKER, markedIn, PASSPHRASE, withVault } from "../support/vault.ts";
import { startWorld } from "../sync/helpers.ts";

test("a delivery that waits for a webhook loses what it quotes of a note that is protected meanwhile", async () => {
  const world = startWorld();
  const laptop = withVault(await world.linkedDevice());
  await laptop.post("vault:setup", { passphrase: PASSPHRASE });
  const note = await laptop.create({ title: MARKER, content: MARKER });
  await laptop.post(`${note.name}/attributes`, { key: "mood", value: MARKER });
  await laptop.sync();
  await world.account("ana").post("users/ana/webhooks", { url: "https://hooks.test/" });
  const plain = await laptop.create(`See [[${note.name}]]`);
  await laptop.post(`${plain.name}/attributes`, { type: "RELATION", key: "template", value: note.name });
  await laptop.sync();
  const bodies = () => world.server.sql.all("SELECT body FROM deliveries").map(({ body }) => JSON.parse(body));
  expect(JSON.stringify(bodies())).toContain(MARKER);

  await laptop.protect(note);
  await laptop.sync();
  await world.server.finishChores();
  expect(await markedIn(world.server)).toEqual([]);
  expect(bodies()[0].memo).toMatchObject({ name: plain.name, content: plain.content });
});
