import { beforeAll, expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import { openDatabase } from "../support/database.ts";
import { fillWithEverything } from "../support/transfer.ts";
import { PASSPHRASE, withVault } from "../support/vault.ts";
import { addFiller, readsOf, UNLISTED } from "./reads.ts";

/** Tables and indexes that may be read from end to end, with the reason. */
const SCANNED_ON_PURPOSE = [
  [
    /^(users|users_by_username|views|jobs|sessions|access_tokens|sqlite_autoindex_devices_1)$/,
    /./,
    "They hold people, or a few rows for each",
  ],
  [
    /^(attributes_inheritable|enabled_code_labelled|files_remote)$/,
    /./,
    "These partial indexes hold only what is wanted",
  ],
  [/pending|^due_runs$|^sync_log$/, /^(sync|scripts)/, "These are queues, and a log of fixed length"],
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
  [/matches/, "No index serves a regular expression"],
];

/** More than a search walks before it asks the index, and than it ranks. */
const [SMALL, LARGE] = [1200, 2400];

const database = openDatabase();
const { all } = database.sql;
const statements = new Map();
/** For each path, SQLite's instructions with a small and a large library, locked and unlocked. */
const work = [];
let [core, reads, recording, steps] = [undefined, [], undefined, 0];

beforeAll(async () => {
  for (const method of ["all", "get"]) {
    const query = database.sql[method];
    database.sql[method] = (statement, params) => {
      const key = `${recording}\n${statement}`;
      if (recording && !statements.has(key))
        statements.set(key, { path: recording, tables: scannedBy(statement, params) });
      return query(statement, params);
    };
  }
  core = startCore({ database });
  reads = readsOf(await fillWithEverything(core));
  await core.post("journal/2026-03-04");
  await withVault(core).post("vault:setup", { passphrase: PASSPHRASE });
  await core.post(`${(await core.secret("[[Trip]] #travel")).name}/attributes`, { key: "color", value: "red" });
  database.onProgress(10, () => (steps += 10));
  for (const [from, to] of [
    [0, SMALL],
    [SMALL, LARGE],
  ]) {
    addFiller(core, from, to);
    // A look-up costs a little for each of the index's segments, whose number comes and goes.
    core.sql.run("INSERT INTO note_grams (note_grams) VALUES ('optimize')");
    await core.finishChores();
    await core.lock();
    const locked = await stepsOfEach();
    await core.unlock();
    await core.finishChores();
    work.push({ locked, unlocked: await stepsOfEach() });
  }
}, 120_000);

/** From the statement's program, which unlike EXPLAIN QUERY PLAN tells a table from a subquery of the same name. */
function scannedBy(statement, params) {
  const names = new Map(all("SELECT rootpage, name FROM sqlite_schema").map(Object.values));
  const cursors = new Map();
  return all(`EXPLAIN ${statement}`, params).flatMap(({ opcode, p1, p2, p3 }) => {
    if (/^(OpenRead|ReopenIdx)$/.test(opcode) && p3 === 0) cursors.set(p1, names.get(p2));
    return (/^(Rewind|Last|Count)$/.test(opcode) && cursors.get(p1)) || [];
  });
}

async function stepsOfEach() {
  const counts = new Map();
  for (const path of reads) {
    recording = path;
    await core.get(path);
    [recording, steps] = [undefined, 0];
    await core.get(path);
    counts.set(path, steps);
  }
  return counts;
}

test("every route that reads is tried, or is known to list nothing", () => {
  const tried = reads.map((path) => path.split("?")[0]);
  const untried = core.app.routes
    .filter(({ method }) => method === "GET")
    .map(({ path }) => path.replace("/api/v1/", ""))
    .filter((path) => !UNLISTED.test(path))
    .filter((path) => !tried.some((read) => new RegExp(`^${path.replace(/\{\w+\}/g, "[^/:]+")}$`).test(read)));
  expect(untried).toEqual([]);
});

test("a scan is noticed", () => {
  const statement = "SELECT * FROM (SELECT * FROM notes n WHERE edit_time = 1 LIMIT 5) n ORDER BY clock";
  expect(scannedBy(statement)).toEqual(["notes"]);
});

test("no list, search or count scans a table by accident", () => {
  const scans = [...statements.values()].flatMap(({ path, tables }) => tables.map((table) => ({ path, table })));
  const covers = ([tables, paths], { path, table }) => tables.test(table) && paths.test(path);
  expect(scans.filter((scan) => !SCANNED_ON_PURPOSE.some((rule) => covers(rule, scan)))).toEqual([]);
  expect(SCANNED_ON_PURPOSE.filter((rule) => !scans.some((scan) => covers(rule, scan)))).toEqual([]);
});

test.each(["locked", "unlocked"])("nor does its work grow with the library, %s", (state) => {
  const [small, large] = work.map((counts) => counts[state]);
  const growing = reads.filter((path) => large.get(path) - small.get(path) > LARGE - SMALL);
  expect(growing.filter((path) => !GROWING_ON_PURPOSE.some(([paths]) => paths.test(path)))).toEqual([]);
  expect(GROWING_ON_PURPOSE.filter(([paths]) => !growing.some((path) => paths.test(path)))).toEqual([]);
});
