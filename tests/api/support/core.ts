import { createHash } from "node:crypto";
import { spool } from "../../../worker/browser/spool.ts";
import { openForeign } from "../../../worker/browser/sqlite/foreign.ts";
import { randomId } from "../../../worker/contract/ids.ts";
import { createApp } from "../../../worker/core/app.ts";
import { setPassword } from "../../../worker/core/features/auth/passwords.ts";
import { resumeAccount } from "../../../worker/core/features/auth/paused-accounts.ts";
import { findUser, insertUser } from "../../../worker/core/model/users/users.ts";
import { createNote } from "../../../worker/core/model/write/notes.ts";
import { clientOf } from "./client.ts";
import { MIGRATED, openDatabase } from "./database.ts";

export function memoryFiles() {
  const stored = new Map();
  return {
    stored,
    read: async (name) => stored.get(name),
    remove: async (name) => void stored.delete(name),
    async write(name, chunks) {
      const parts = [];
      for await (const chunk of chunks) parts.push(chunk.slice());
      stored.set(name, new Blob(parts));
    },
  };
}

/** Argon2id is slow by design. */
export const CHEAP_KEYS = { memory: 64, passes: 1 };

/** The real QuickJS, on the test's own thread. */
export const sandbox = async (...run) =>
  (await import("../../../worker/browser/sandbox/engine.ts")).runInQuickJs(...run);

export const ON_SERVER = process.env.TEST_HOST === "server";
const { serveCore } = ON_SERVER ? await import("./server.ts") : {};

/** Of `PASSWORD`, at the lowest cost. */
const CHEAP_HASH = "$argon2id$v=19$m=8,t=1,p=1$c2FsdHNhbHQ$p23usDgl01gTW5cEfrly8A";

/** For a user, who is made or let back in if need be. On a server, a new one has `PASSWORD`. */
export function tokenFor(app, username, role) {
  const token = `memos_pat_${randomId()}`;
  app.services.store.write((transaction) => {
    const { sql } = transaction;
    const known = findUser(sql, username);
    const { id } = known ?? insertUser(transaction, username, role);
    if (known?.is_paused) resumeAccount(sql, id);
    if (!known && app.services.platform.server) setPassword(sql, id, CHEAP_HASH);
    const hash = createHash("sha256").update(token).digest("hex");
    sql.run(
      "INSERT INTO access_tokens (uid, user_id, hash, description, create_time, use_time) VALUES (?, ?, ?, '', 0, 9e9)",
      [randomId(), id, hash],
    );
  });
  return token;
}

function onDevice(database, given) {
  const app = createApp({
    sql: database.sql,
    files: memoryFiles(),
    spool,
    openForeign,
    thumbnail: async () => undefined,
    giveWay: () => new Promise(setImmediate),
    ensureRoom() {},
    hasRoomFor: async () => true,
    backupFolder: async () => undefined,
    network: { fetch, isSecure: false },
    keyCost: CHEAP_KEYS,
    sandbox,
    ...given,
  });
  return {
    app,
    database,
    fetch: (path, init) => app.fetch(new Request(new URL(path, "http://localhost/api/v1/"), init)),
  };
}

/**
 * The core on a clock that the test moves, and a client that sends it real requests as its owner. It runs on the host
 * that TEST_HOST names, with `server` as that host's options; a test that brings a database gets a device.
 */
export function startCore({ database, server, isEmpty, ...overrides } = {}) {
  const clock = { now: Date.parse("2026-03-04T05:06:07.890Z") };
  const reported = [];
  const given = { now: () => clock.now, reportError: (error) => reported.push(error), ...overrides };
  const host = ON_SERVER && !database ? serveCore(given, server) : onDevice(database ?? openDatabase(MIGRATED), given);
  const { platform, store } = host.app.services;

  const user = (username, role = "USER") => clientOf(host.fetch, tokenFor(host.app, username, role));

  function pass(seconds) {
    clock.now += seconds * 1000;
  }

  async function finishChores() {
    while (await host.app.maintain());
  }

  return {
    ...host,
    platform,
    clock,
    reported,
    user,
    sql: platform.sql,
    ...(platform.server && !isEmpty ? user("owner", "ADMIN") : clientOf(host.fetch)),
    /** With no token on a device, a request runs as the profile that is signed in. */
    withToken: (token) => clientOf(host.fetch, token),
    /** Many notes of the owner's in one write, where a test needs their number and not their requests. */
    fill(contents) {
      const owner = findUser(platform.sql, "owner");
      store.write((transaction) => {
        for (const content of contents) createNote(transaction, owner, randomId(), { content });
      });
    },
    pass,
    finishChores,
    /** Time that counts as age: it passes a day at a time, with the chores done after each. */
    async liveThrough(seconds) {
      for (let left = seconds; left > 0; left -= DAY) {
        pass(Math.min(left, DAY));
        await finishChores();
      }
    },
  };
}

export async function coreWith(...notes) {
  const core = startCore();
  for (const note of notes) await core.create(note);
  return core;
}

/** Every page of a list, as one list of notes. */
export async function allPages(core, path) {
  const notes = [];
  let token = "";
  do {
    const page = await core.get(`${path}&pageToken=${token}`);
    notes.push(...page.memos);
    token = page.nextPageToken;
  } while (token);
  return notes;
}

export const DAY = 24 * 60 * 60;
