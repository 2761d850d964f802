import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { version } from "../../../package.json" with { type: "json" };
import { captureStorage } from "../../e2e/support/release-storage.ts";
import { createWorld } from "../support/sync.ts";
import { exportZip } from "../support/transfer.ts";
import { fill } from "./fill.ts";

/** These need a picked folder, a failing bucket, a sign-in provider, or a sync that is cut off. Any other table must get a row. */
const LEFT_EMPTY = ["backup_files", "bucket_removals", "identities", "survivors", "transfers"];

/** Writes what this release stores into a new folder, with the replies that it gives about it. */
async function writeFixtures(folder) {
  if (existsSync(folder))
    throw new Error(`${folder} exists, and a release's fixtures never change. Raise the version first.`);
  const world = createWorld();
  const { device, ana, bob, facts } = await fill(world);
  for (const replica of [device, world.server]) await replica.finishChores();
  const empty = emptyTables(device.sql).filter(
    (table) => emptyTables(world.server.sql).includes(table) && !LEFT_EMPTY.includes(table),
  );
  if (empty.length > 0) throw new Error(`Give fill.ts something that is stored in: ${empty.join(", ")}`);

  const recorded = {
    ...{ now: world.now, ...facts, tokens: { ana: ana.token, bob: bob.token } },
    device: await repliesOf(device, ["sync", "scripts", "imports"]),
    ana: await repliesOf(ana, [
      "users",
      "identity-providers",
      "instance/settings/GENERAL",
      "sync/devices",
      `shares/${facts.share}/memo`,
    ]),
    bob: await repliesOf(bob, ["users/bob/credentials", "users/bob/sessions", "users/bob/webhooks"]),
  };
  const files = {
    "device.zip": await folderOf(device, (name) => `files/${name}`),
    "server.zip": await folderOf(world.server, (name) => `files/${name.slice(0, 2)}/${name}`),
    "browser.zip": await captureStorage(),
    "archive.zip": await exportZip(device),
    "recorded.zip": zipSync({ "recorded.json": Buffer.from(JSON.stringify(recorded, null, 2)) }, { level: 9 }),
  };
  mkdirSync(folder);
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  console.log(`Wrote ${folder}.`);
}

const emptyTables = (sql) =>
  sql
    .all("SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table'")
    .map(({ name }) => name)
    .filter((name) => !sql.get(`SELECT 1 FROM main.${name}`));

async function folderOf(replica, pathOf) {
  const { bytes, files } = replica.backUp();
  const entries = { "satchel.db": bytes };
  for (const [name, blob] of files) entries[pathOf(name)] = new Uint8Array(await blob.arrayBuffer());
  return zipSync(entries, { level: 9 });
}

/** By path: all that an account can read. A file's reply is its text. */
async function repliesOf(client, more) {
  const replies = {};
  const ask = async (path) => (replies[path] ??= await client.get(path));
  const { user } = await ask("auth/me");
  for (const path of ["views", "settings", "notifications"]) await ask(`${user.name}/${path}`);
  for (const path of ["tags", "memos/root/children", "search?q=lodz", "search?q=harbour", ...more]) await ask(path);
  await ask("memos?state=DELETED");
  for (const { name, creator, locked } of [
    ...(await ask("memos?pageSize=1000")).memos,
    ...(await ask("memos?state=ARCHIVED")).memos,
    ...replies["memos/root/children"].memos,
  ]) {
    await ask(name);
    if (creator !== user.name || locked) continue;
    for (const part of ["revisions", "children", "attributes", "backlinks", "comments"]) await ask(`${name}/${part}`);
  }
  for (const state of ["NORMAL", "DELETED"]) {
    for (const { name, locked } of (await ask(`attachments?state=${state}`)).attachments) {
      const path = `/file/${name}?showDeleted=true`;
      if (!locked) replies[path] = await (await client.fetch(path)).text();
    }
  }
  return replies;
}

await writeFixtures(`tests/api/releases/${version}`);
