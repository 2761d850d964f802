import { expect, test } from "vitest";
import { deleteMeta } from "../../../worker/core/kernel/sql/meta.ts";
import { updateLink } from "../../../worker/core/model/replica/link.ts";
import { salvageDatabase } from "../../../worker/core/transfer/salvage/salvage.ts";
import { openDatabase } from "../support/database.ts";
import { noteAt, pairWith, textAt } from "./helpers.ts";

const NOTE = { title: "Café", content: "First **Line**\nSecond Line", visibility: "PROTECTED" };

/** Puts a replica on what is salvaged of its database, in which the notes' texts are lost. */
async function loseTexts(replica) {
  const { bytes, files } = replica.backUp();
  const damaged = openDatabase(bytes);
  damaged.sql.run("DELETE FROM note_bodies");
  const { sql, ...salvaged } = openDatabase();
  await salvageDatabase({ damaged: damaged.sql, sql, sizeOfFile: async () => undefined }, async () => {});
  if (replica.link) {
    // As for any database that a device restores.
    deleteMeta(sql, "device", "linkCredential");
    updateLink(sql, { compareTime: undefined });
  }
  replica.restore({ bytes: salvaged.bytes(), files });
  await replica.finishChores();
}

const historyAt = (name) => async (client) =>
  (await client.get(`${name}/revisions`)).revisions.map(({ content }) => content).sort();

test("a salvaged device gets the server's text back", async () => {
  const { laptop, name, agreed } = await pairWith(NOTE);
  await loseTexts(laptop);
  const words = await textAt(name)(laptop);
  await laptop.link("ana");
  expect(await agreed(noteAt(name))).toMatchObject({ ...NOTE, attributes: [] });
  expect(await agreed(historyAt(name))).toEqual([words]);
});

test("a salvaged device with an unsent edit keeps the server's text beside its words", async () => {
  const { laptop, name, agreed } = await pairWith(NOTE);
  await laptop.patch(name, { content: `${NOTE.content}\nUnsent` });
  await loseTexts(laptop);
  await laptop.link("ana");
  const { title, content } = await agreed(noteAt(name));
  expect(title).toBe(NOTE.title);
  expect(content).toContain(NOTE.content);
  expect(content).toContain("unsent");
});

test("a salvaged server gets the text back from a device, and keeps the words that the device lacks", async () => {
  const { world, server, laptop, name, agreed } = await pairWith(NOTE);
  await server.patch(name, { content: `${NOTE.content}\nNewer` });
  await loseTexts(world.server);
  expect(await agreed(noteAt(name))).toMatchObject({ ...NOTE, attributes: [] });
  expect(await historyAt(name)(laptop)).toContainEqual(expect.stringContaining("newer"));
});
