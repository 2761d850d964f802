import { expect, test } from "vitest";
import { syncAll } from "../support/sync.ts";
import { importFolder } from "../support/transfer.ts";
import { MARKER, markedIn, PASSPHRASE, withVault } from "../support/vault.ts";
import { pairWith, textAt } from "./helpers.ts";

test("a merge of tags is undone after another device erased a version, whose words are gone meanwhile", async () => {
  const { laptop, phone, name, agreed } = await pairWith(`Plan #work #job\n${MARKER}`);
  const job = await laptop.post("tags:rename", { from: "work", to: "job" });
  await syncAll(laptop, phone);
  await phone.patch(name, { content: "Plan #job #job" });
  for (const version of (await phone.get(`${name}/revisions`)).revisions) await phone.remove(version.name);
  await syncAll(phone, laptop);
  await laptop.finishChores();
  expect(await markedIn(laptop)).toEqual([]);
  await laptop.post(`${job.name}:undo`);
  expect(await agreed(textAt(name))).toBe("Plan #work #job");
});

async function importedOnServer(laptop, server) {
  await laptop.post("vault:setup", { passphrase: PASSPHRASE });
  await withVault(laptop).secret("Earlier");
  await laptop.sync();
  const report = await importFolder(server, { "Kyoto.md": "temples" });
  await laptop.sync();
  return report;
}

const titlesOn = async (client) => (await client.get("memos")).memos.map(({ title }) => title).filter(Boolean);

test("a server does not undo an import that a protected note may have linked to since", async () => {
  const { laptop, server } = await pairWith();
  const report = await importedOnServer(laptop, server);
  await laptop.secret("[[Kyoto]]");
  await laptop.sync();
  expect(await withVault(server).reason("POST", `${report.name}:undo`)).toMatch(/protected note has changed/);
  expect(await server.reason("POST", `${report.name.replace("imports", "jobs")}:undo`)).toMatch(/undone with imports/);
  expect([await titlesOn(server), (await server.get(report.name)).state]).toEqual([["Kyoto"], "DONE"]);
});

test("it does if the protected notes are older than the import", async () => {
  const { laptop, server } = await pairWith();
  const report = await importedOnServer(laptop, server);
  await server.post(`${report.name}:undo`);
  expect(await titlesOn(server)).toEqual([]);
});
