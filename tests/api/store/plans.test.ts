import { beforeAll, expect, test } from "vitest";
import { clientOf } from "../support/client.ts";
import { startCore } from "../support/core.ts";
import { openDatabase } from "../support/database.ts";
import { createWorld } from "../support/sync.ts";
import { fillWithEverything } from "../support/transfer.ts";
import { PASSPHRASE, withVault } from "../support/vault.ts";
import { addFiller } from "./filler.ts";
import { probe } from "./probe.ts";
import { DEVICE_READS, readsOf, serverReadsOf, UNLISTED } from "./reads.ts";

/** Tables and indexes that may be read from end to end, with the reason. */
const SCANNED_ON_PURPOSE = [
  [
    /^(users|users_by_username|views|jobs|sessions|access_tokens|sqlite_autoindex_devices_1|webhooks|shares|shares_by_note|invitations|identity_providers|identities)$/,
    /./,
    "They hold people, or a few rows for each",
  ],
  [
    /^(attributes_inheritable|enabled_code_labelled|files_remote|files_damaged|checksums_of_damaged)$/,
    /./,
    "These partial indexes hold only what is wanted",
  ],
  [/pending|^due_runs$|^sync_log$/, /^(sync|scripts)/, "These are queues, and a log of fixed length"],
  [
    /^(sqlite_sequence|versions|runs)$/,
    /^sync:run$/,
    "The first has a row for each table, and of the second the last is read",
  ],
  [/unmerged_edits/, /./, "It is a queue, which unlocking empties"],
  [/^tag_counts$/, /^tags$/, "It has a row for each tag"],
  [/^notes$/, /similar$/, "max(id) reads the last row alone"],
  [/^attributes_by_key$/, /^attributeKeys$/, "It reads the first key, and steps on from there"],
  [/^notifications_by_user$/, /^users:suggest/, "It ranks people by their last notification"],
  [
    /^(sqlite_autoindex_notes_1|attachments_by_note|files)$/,
    /^(storage|instance\/stats)$/,
    "The totals are the answer",
  ],
];

/** An index on the author does not narrow one person's library, so these look at every note though no plan says so. */
const GROWING_ON_PURPOSE = [
  [/^(storage|instance\/stats|users:stats|users\/owner:getStats)$/, "The totals are the answer"],
  [/^memos:random$/, "Every note has the same chance"],
  [/^collection:groups\?groupBy/, "It gathers the members, which here are all notes"],
  [/relevance&q=(filler|%23common)$/, "Ranking sorts the ids of all matches, to take the newest"],
  [/relevance&q=is%3Aarchived$/, "Ranking takes 1,000 matches, and the archive has fewer"],
  [/filter=unused$/, "Each file has to be looked for in the notes"],
  [/color|q=in%3A/, "Inheritance reads the ids in the trash, from an index of those alone"],
  [/deliveries$/, "It sorts one webhook's queue, and a log of fixed length"],
  [/^attributeKeys$/, "An attribute has no author, so a member steps over others' uses of a key"],
  [/matches/, "No index serves a regular expression"],
];

/** More than a search walks before it asks the index, and than it ranks. */
const [SMALL, LARGE] = [1200, 2400];

const [routes, scans] = [[], []];
/** Each read, with SQLite's instructions in a small and in a large library. */
const [small, large] = [[], []];

async function atBothSizes(replica, measure) {
  await replica.finishChores();
  for (const [from, to, counts] of [
    [0, SMALL, small],
    [SMALL, LARGE, large],
  ]) {
    addFiller(replica, from, to);
    // A look-up costs a little for each of the index's segments, whose number comes and goes.
    replica.sql.run("INSERT INTO note_grams (note_grams) VALUES ('optimize')");
    await replica.finishChores();
    counts.push(...(await measure()));
  }
  routes.push(...replica.app.routes);
}

async function measureDevice() {
  const database = openDatabase();
  const watched = probe(database);
  const core = startCore({ database });
  const reads = [...readsOf(await fillWithEverything(core)), ...DEVICE_READS];
  core.user("other");
  await core.post("journal/2026-03-04");
  await withVault(core).post("vault:setup", { passphrase: PASSPHRASE });
  await core.post(`${(await core.secret("[[Trip]] #travel")).name}/attributes`, { key: "color", value: "red" });
  await atBothSizes(core, async () => {
    await core.lock();
    const locked = await watched.stepsOfEach("owner, locked", core, reads);
    await core.unlock();
    await core.finishChores();
    return [...locked, ...(await watched.stepsOfEach("owner, unlocked", core, reads))];
  });
  scans.push(...watched.scans());
}

async function measureServer() {
  const world = createWorld();
  const watched = probe(world.server.database);
  const [owner, member, visitor] = [world.account("owner"), world.account("member"), clientOf(world.server.reach)];
  world.account("other");
  const notes = await fillWithEverything({ ...owner, pass: world.pass });
  await owner.post("journal/2026-03-04");
  await owner.patch("instance/settings/GENERAL", { generalSetting: { publicAccess: true } });
  const webhook = await owner.post("users/owner/webhooks", { url: "https://hooks.test/" });
  const reads = readsOf(notes);
  const lists = reads.filter((path) => /^(memos|users|tags)/.test(path));
  const device = await world.linkedDevice("member");
  await atBothSizes(world.server, async () => {
    await device.sync();
    return [
      { who: "device", path: "sync:run", steps: (await watched.stepsOf("sync:run", device.sync)).steps },
      ...(await watched.stepsOfEach("owner", owner, [...lists, ...serverReadsOf(notes, webhook)])),
      ...(await watched.stepsOfEach("member", member, reads)),
      ...(await watched.stepsOfEach("visitor", visitor, lists)),
    ];
  });
  scans.push(...watched.scans());
  world.close();
}

beforeAll(() => measureDevice().then(measureServer), 180_000);

test("every route that reads is tried, or is known to list nothing", () => {
  const tried = large.filter(({ status }) => status === 200).map(({ path }) => path.split("?")[0]);
  const untried = routes
    .filter(({ method }) => method === "GET")
    .map(({ path }) => path.replace("/api/v1/", ""))
    .filter((path) => !UNLISTED.test(path))
    .filter((path) => !tried.some((read) => new RegExp(`^${path.replace(/\{\w+\}/g, "[^/:]+")}$`).test(read)));
  expect(untried).toEqual([]);
  expect(large.filter(({ who, status = 200 }) => (who.startsWith("owner") ? status !== 200 : status >= 500))).toEqual(
    [],
  );
});

test("a scan is noticed", () => {
  const statement = "SELECT * FROM (SELECT * FROM notes n WHERE edit_time = 1 LIMIT 5) n ORDER BY clock";
  expect(probe(startCore().database).scannedBy(statement)).toEqual(["notes"]);
});

test("no list, search or count scans a table by accident", () => {
  const covers = ([tables, paths], { path, table }) => tables.test(table) && paths.test(path);
  expect(scans.filter((scan) => !SCANNED_ON_PURPOSE.some((rule) => covers(rule, scan)))).toEqual([]);
  expect(SCANNED_ON_PURPOSE.filter((rule) => !scans.some((scan) => covers(rule, scan)))).toEqual([]);
});

test("nor does its work grow with the library", () => {
  const before = ({ who, path }) => small.find((read) => read.who === who && read.path === path)?.steps ?? 0;
  const growing = large.filter((read) => read.steps - before(read) > LARGE - SMALL);
  expect(growing.filter(({ path }) => !GROWING_ON_PURPOSE.some(([paths]) => paths.test(path)))).toEqual([]);
  expect(GROWING_ON_PURPOSE.filter(([paths]) => !growing.some(({ path }) => paths.test(path)))).toEqual([]);
});
