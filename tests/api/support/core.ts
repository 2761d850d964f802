import initSqlite from "@sqlite.org/sqlite-wasm";
import { createApp } from "../../../worker/core/app.ts";
import { createSql } from "../../../worker/sqlite/driver.ts";

const sqlite3 = await initSqlite();

/** A real SQLite database in memory, empty or a copy of `bytes`. */
export function openDatabase(bytes) {
  const db = new sqlite3.oo1.DB(":memory:");
  if (bytes) {
    const { capi, wasm } = sqlite3;
    const flags = capi.SQLITE_DESERIALIZE_FREEONCLOSE | capi.SQLITE_DESERIALIZE_RESIZEABLE;
    db.checkRc(
      capi.sqlite3_deserialize(db, "main", wasm.allocFromTypedArray(bytes), bytes.length, bytes.length, flags),
    );
  }
  return { sql: createSql(sqlite3, db), bytes: () => sqlite3.capi.sqlite3_js_db_export(db), close: () => db.close() };
}

function memoryFiles() {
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

/** The core on a clock that the test moves, and a client that sends it real requests. */
export function startCore({ database = openDatabase(), ...overrides } = {}) {
  const clock = { now: Date.parse("2026-03-04T05:06:07.890Z") };
  const reported = [];
  const platform = {
    sql: database.sql,
    files: memoryFiles(),
    thumbnail: async () => undefined,
    now: () => clock.now,
    giveWay: () => new Promise(setImmediate),
    ensureRoom() {},
    hasRoomFor: async () => true,
    backupFolder: async () => undefined,
    reportError: (error) => reported.push(error),
    ...overrides,
  };
  const app = createApp(platform);

  const fetch = (path, init) => app.fetch(new Request(new URL(path, "http://localhost/api/v1/"), init));

  async function send(method, path, body, headers) {
    const isRaw = typeof body === "string" || body instanceof Uint8Array || body instanceof Blob;
    const response = await fetch(`./${path}`, { method, headers, body: isRaw ? body : JSON.stringify(body) });
    return { status: response.status, json: await response.json() };
  }

  const succeed = (method) => async (path, body, headers) => {
    const { status, json } = await send(method, path, body, headers);
    if (status !== 200) throw new Error(`${method} ${path} gave ${status}: ${json.message}`);
    return json;
  };
  const [get, post, patch, remove] = ["GET", "POST", "PATCH", "DELETE"].map(succeed);
  const contents = async (path) => (await get(path)).memos.map((note) => note.content);

  return {
    ...{ app, database, platform, clock, reported, fetch, send, get, post, patch, remove, contents },
    sql: database.sql,
    create: (note) => post("memos", typeof note === "string" ? { content: note } : note),
    search: (q, extra = "") => contents(`search?pageSize=1000&q=${encodeURIComponent(q)}${extra}`),
    filter: (filter) => contents(`memos?filter=${encodeURIComponent(filter)}`),
    upload: (filename, content = filename, extra = {}) =>
      post("attachments", { filename, content: Buffer.from(content).toString("base64"), ...extra }),
    tagCounts: async () => Object.fromEntries((await get("tags")).tags.map(({ tag, noteCount }) => [tag, noteCount])),
    pass(seconds) {
      clock.now += seconds * 1000;
    },
    async finishChores() {
      while (await app.maintain());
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
