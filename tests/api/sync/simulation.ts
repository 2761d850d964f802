import assert from "node:assert/strict";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
import { findDamagedRecords } from "../../../worker/core/model/checksums/scan.ts";
import { withSeed } from "../support/random.ts";
import { misloggedNotes } from "../support/soundness.ts";
import { createWorld, everythingOf } from "../support/sync.ts";
import { CHORES, editsOf, vaultEditsOf } from "./edits.ts";
import { createLeakWatch } from "./leaks.ts";
import { createWordWatch } from "./words.ts";

const STEPS = 70;
/** Enough for its text to travel and be kept as changes. */
const LONG_NOTE_LINES = 400;
const YEAR = 365 * 24 * 60 * 60 * 1000;

const PLAIN_IN_PROTECTED = `SELECT n.uid FROM notes n WHERE is_protected AND (
  EXISTS (SELECT 1 FROM unmerged_edits WHERE note_id = n.id)
  OR EXISTS (SELECT 1 FROM revisions WHERE note_id = n.id AND envelope = '')
  OR EXISTS (SELECT 1 FROM attachments WHERE note_id = n.id AND envelope = '')
  OR EXISTS (SELECT 1 FROM placements JOIN notes child ON child.id = note_id WHERE parent_id = n.id AND NOT child.is_protected))`;

const LINKS_OF_USER = `SELECT DISTINCT link FROM note_links JOIN notes n ON n.id = note_id JOIN users u ON u.id = author_id
  WHERE username = ? AND n.state != 'DELETED'`;

/**
 * One life of three devices and a server. In every third, one device is another member's. In every fourth, notes get protected.
 * In every fifth, the server is restored.
 */
export function simulate(seed, trace) {
  return withSeed(seed, (dice) => {
    const world = createWorld();
    return live(world, seed, dice, trace).finally(world.close);
  });
}

async function live(world, seed, { random, pick, chance, weighted }, trace) {
  const { server } = world;
  let wordCount = 0;
  const dice = { pick, chance, word: () => `w${++wordCount}x` };
  const accounts = { ana: world.account("ana"), ben: world.account("ben") };
  const devices = ["ana", "ana", seed % 3 === 0 ? "ben" : "ana"].map((username, index) =>
    Object.assign(world.addDevice(), {
      username,
      label: `device ${index}`,
      skew: pick([0, 0, 5000, -5000, YEAR, -YEAR]),
    }),
  );
  const [words, late, busy] = [createWordWatch(), [], new Set()];
  const leaks = createLeakWatch(server);
  const hasVaults = seed % 4 === 3;
  /** Encrypting runs on other threads, whose timing no seed decides. */
  const settle = async () => {
    for (const { app } of hasVaults ? [...devices, server] : [])
      await vaultOf(app.services).settled().then(vaultOf(app.services).finishWipe);
  };
  const backups = [];

  async function edit(replica = pick([...devices, ...devices, server])) {
    const username = replica === server ? pick(["ana", "ben"]) : (await replica.get("auth/me")).user.username;
    const client = replica === server ? accounts[username] : replica;
    async function send(...request) {
      const reply = await client.send(...request);
      if (request[0] !== "GET")
        trace(replica.label ?? `server as ${username}`, ...request, reply.status, reply.json.name);
      assert.notEqual(reply.status, 500, reply.json.message);
      return reply;
    }
    await settle();
    const before = words.placesIn(replica);
    world.pass(pick([1, 1, 30, 400, 40_000]));
    const actor = { client: { send }, sql: replica.sql, username };
    const mayProtect = hasVaults && replica !== server;
    if (mayProtect && chance(0.75)) await unlock(replica);
    await weighted([...editsOf(actor, dice), ...(mayProtect ? vaultEditsOf(actor, dice) : [])])();
    await settle();
    const after = words.placesIn(replica);
    words.noteEdit(before, after);
    if (replica === server) leaks.learn(after.filter((place) => !before.some(([word]) => word === place[0])));
  }

  /** Each device sets up a vault of its own if it has been sent none. */
  async function unlock(device) {
    await device.post((await device.get("vault")).state === "UNSET" ? "vault:setup" : "vault:unlock", {
      passphrase: "secret",
    });
    words.learnKeys(device);
    await settle();
  }

  async function round(device = pick(devices)) {
    if (busy.has(device)) return;
    busy.add(device);
    trace(device.label, "begins a round");
    leaks.beginRound(device);
    if ((await device.get("sync")).state === "UNLINKED") {
      await device
        .link(device.username)
        .catch((error) => assert.match(error.message, /cannot be reached|not a Satchel/));
    } else {
      const { lastError, lastErrorReason } = await device.run({ compare: chance(0.03) });
      if (lastErrorReason === "LINK_REVOKED") await device.post("sync:unlink");
      else if (lastErrorReason !== "SERVER_UNREACHABLE") assert.equal(lastError, "", world.reported[0]?.stack);
    }
    await settle();
    trace(device.label, "ends its round");
    busy.delete(device);
  }

  const deliver = (request) => server.app.fetch(request);
  let depth = 0;
  /** While a message is on its way, life goes on. */
  async function meanwhile() {
    if (depth > 1 || !chance(0.1)) return;
    depth++;
    await (chance(0.6) ? edit() : round());
    depth--;
  }
  world.carry = async (request, device) => {
    // Encrypting a file may be waiting for this.
    if (hasVaults && request.url.includes("/attachments/")) return deliver(request);
    if (hasVaults) await leaks.check(request, device);
    // A late copy of a request to link would revoke the credential that the device holds, which only signing in again mends.
    const mayRepeat = !request.url.includes("/devices");
    if (mayRepeat && chance(0.06)) late.push(request.clone());
    await settle();
    await meanwhile();
    if (chance(0.04)) throw new TypeError("The request was lost.");
    if (mayRepeat && chance(0.04)) await deliver(request.clone());
    const response = await deliver(request);
    await settle();
    trace(device.label, request.url, response.status);
    await meanwhile();
    if (chance(0.05)) throw new TypeError("The reply was lost.");
    return response;
  };

  function restoreServer() {
    if (seed % 5 !== 0) return;
    if (backups.length === 0 || chance(0.2)) return void backups.push(server.backUp());
    trace("the server is restored");
    server.restore(pick(backups));
    // What no device of its author's had fetched is lost with the server's disk.
    words.excuseAllBut([
      words.placesIn(server),
      ...devices.flatMap((device) => [words.placesIn(device, device.username), words.placesIn(device, "owner")]),
    ]);
  }

  /** The first of each account's notes is long, and the second has the same few lines over and over. */
  function middleOf(id) {
    if (id === "c" || chance(0.3)) return [];
    const lineAt = (index) =>
      id === "a" && index % 4 === 0 ? `Day ${index} of a long spell without rain` : pick(CHORES);
    return Array.from({ length: id === "a" ? LONG_NOTE_LINES : 12 }, (_, index) => lineAt(index));
  }

  for (const [username, account] of Object.entries(accounts)) {
    for (const [id, fileUnder] of [
      ["a", "root"],
      ["b", "root"],
      ["c", `memos/0-${username}-a`],
    ]) {
      const note = {
        content: [`${dice.word()} first`, ...middleOf(id), `second ${dice.word()}`].join("\n"),
        visibility: pick(["PRIVATE", "PROTECTED"]),
      };
      const { name } = await account.post(`memos?memoId=0-${username}-${id}&fileUnder=${fileUnder}`, note);
      if (chance(0.4)) await account.upload("a.txt", id, { memo: name });
    }
  }
  words.noteEdit([], words.placesIn(server));
  leaks.learn(words.placesIn(server));
  for (const device of devices) for (let count = pick([0, 1, 4]); count > 0; count--) await edit(device);
  for (const device of devices.slice(0, 2)) await round(device);
  for (let step = 0; step < STEPS; step++) {
    await weighted([
      [30, edit],
      [seed % 2 ? 4 : 12, round],
      [2, () => late.length > 0 && deliver(late.splice(Math.floor(random() * late.length), 1)[0])],
      [1, () => pick([...devices, server]).restart()],
      [1, () => pick([...devices, server]).finishChores()],
      [1, () => chance(0.4) && pick(devices).post("sync:unlink")],
      [2, restoreServer],
    ])();
  }

  trace("the network mends");
  world.carry = async (request, device) => {
    if (hasVaults) await leaks.check(request, device);
    return deliver(request);
  };
  for (const request of late) await deliver(request);
  for (let [turn, isQuiet] = [0, false]; !isQuiet; turn++) {
    assert.ok(turn < 10, "The replicas do not come to rest.");
    const head = () => server.sql.get("SELECT max(seq) AS seq FROM versions").seq;
    const before = head();
    isQuiet = true;
    for (const device of devices) {
      const wasLinked = (await device.get("sync")).state !== "UNLINKED";
      if (hasVaults) await unlock(device);
      await round(device);
      // A person gives up on these only once the other devices have had their turn.
      for (const refusal of turn > 1 ? (await device.get("sync/refusals")).refusals : []) {
        trace(device.label, "withdraws", refusal);
        assert.match(refusal.reason, /no longer shared|neither on this device/);
        await device.post(`${refusal.name}:withdraw`);
      }
      trace(device.label, device.sql.all("SELECT kind, uid, hold, reason, cause FROM pending"));
      const { pendingCount, state } = await device.get("sync");
      isQuiet &&= pendingCount === 0 && /SYNCED|ATTENTION/.test(state) && wasLinked && turn > 0;
    }
    isQuiet &&= head() === before;
  }

  if (hasVaults) {
    const own = devices.filter(({ username }) => username === "ana");
    for (const device of own.slice(1)) assert.deepEqual(await everythingOf(device), await everythingOf(own[0]));
    assert.deepEqual(server.sql.all(PLAIN_IN_PROTECTED), []);
    for (const device of devices) await device.post("vault:lock");
  }
  const expected = {};
  for (const device of devices) {
    expected[device.username] ??= await everythingOf(accounts[device.username]);
    assert.deepEqual(await everythingOf(device), expected[device.username]);
    assert.deepEqual(device.sql.all("SELECT kind, uid, hold, cause FROM pending"), []);
    const links = { targets: server.sql.all(LINKS_OF_USER, [device.username]).map(({ link }) => link) };
    assert.deepEqual(
      await device.post("links:resolve", links),
      await accounts[device.username].post("links:resolve", links),
    );
  }
  for (const { sql } of [server, ...devices]) {
    assert.deepEqual(misloggedNotes(sql), []);
    assert.deepEqual(await findDamagedRecords(sql, async () => {}), []);
  }
  for (const { content } of server.sql.all("SELECT content FROM note_bodies")) {
    const days = content.match(/^Day \d+ /gm) ?? [];
    assert.ok(days.length - new Set(days).size < LONG_NOTE_LINES / 16, "A long note was doubled.");
  }
  const checked = pick(devices);
  await checked.sync({ compare: true });
  assert.match((await checked.get("sync/log")).entries[0].message, /Everything is the same/);
  const cycles = `WITH RECURSIVE above (note, ancestor) AS (SELECT note_id, parent_id FROM placements
    UNION SELECT note, parent_id FROM above JOIN placements ON note_id = ancestor) SELECT note FROM above WHERE note = ancestor`;
  return {
    lostWords: words.lostFrom(server),
    leaks: leaks.found,
    cycles: server.sql.all(cycles),
    bugs: world.reported,
  };
}
