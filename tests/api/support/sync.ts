import { spool } from "../../../worker/browser/spool.ts";
import { createApp } from "../../../worker/core/app.ts";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
import { createHostedApp } from "../../../worker/core/hosted.ts";
import { clientOf } from "./client.ts";
import { CHEAP_KEYS, memoryFiles, sandbox, tokenFor } from "./core.ts";
import { MIGRATED, openDatabase } from "./database.ts";

export const SERVER_URL = "https://notes.test";

/** A server and its devices: real cores on real SQLite, whose requests to each other pass through `world.carry`. */
export function createWorld() {
  const databases = [];
  const world = {
    now: Date.parse("2026-03-02T09:00:00Z"),
    reported: [],
    /** Replace it to lose, repeat or delay messages. */
    carry: (request, _device) => world.server.app.fetch(request),
    pass(seconds) {
      world.now += seconds * 1000;
    },
    close: () => databases.map((database) => database.close()),
    addDevice,
    async linkedDevice(username = "ana") {
      const device = addDevice();
      await device.link(username);
      await device.sync();
      return device;
    },
  };

  /** `restart` gives it a new core on the same storage, and `restore` puts back what `backUp` gave. */
  function replica(start) {
    const self = {
      skew: 0,
      restore({ bytes = MIGRATED, files = [] } = {}) {
        self.database = openDatabase(bytes);
        databases.push(self.database);
        self.sql = self.database.sql;
        self.files = memoryFiles();
        for (const [name, blob] of files) self.files.stored.set(name, blob);
        self.restart();
      },
      backUp: () => ({ bytes: self.database.bytes(), files: [...self.files.stored] }),
      restart() {
        // A real restart has a new connection, without the tables in memory.
        if (self.app) vaultOf(self.app.services).lock();
        self.app = start(self, {
          sql: self.sql,
          files: self.files,
          spool,
          keyCost: CHEAP_KEYS,
          now: () => world.now + self.skew,
          thumbnail: async () => undefined,
          giveWay: async () => {},
          ensureRoom: (bytes) => self.ensureRoom?.(bytes),
          hasRoomFor: async () => true,
          backupFolder: async () => undefined,
          reportError: (error) => world.reported.push(error),
        });
      },
      reach: (path, init) => self.app.fetch(new Request(new URL(path, "http://localhost/api/v1/"), init)),
      async finishChores() {
        while (await self.app.maintain());
      },
    };
    self.restore();
    return self;
  }

  world.server = replica((self, platform) => {
    const server = { instanceUrl: "", fetch: (...request) => self.outgoing(...request), tryBucket: async () => {} };
    return createHostedApp({ ...platform, server }, new AbortController().signal);
  });

  /** A client of the server for a user, who is made if need be. The first is its admin. */
  world.account = (username) => {
    const { sql, app, reach } = world.server;
    return clientOf(reach, tokenFor(app, username, sql.get("SELECT 1 FROM users") ? "USER" : "ADMIN"));
  };

  function addDevice() {
    const device = replica((self, platform) => {
      async function fetch(url, init) {
        if (self.isOffline) throw new TypeError("Failed to fetch");
        const { signal, mode, cache, credentials, ...sent } = init;
        return world.carry(new Request(url, sent), self);
      }
      return createApp({ ...platform, sandbox, network: { fetch, isSecure: true } });
    });
    return Object.assign(device, clientOf(device.reach), {
      link: (username, extra) =>
        device.post("sync:link", { serverUrl: SERVER_URL, token: world.account(username).token, ...extra }),
      run: (body) => device.post("sync:run", body),
      /** A round that has to succeed. */
      async sync(body) {
        const status = await device.run(body);
        if (status.lastError) throw new Error(status.lastError, { cause: world.reported[0] });
        return status;
      },
    });
  }

  return world;
}

/** Rounds, until each device has had all that the others sent. */
export async function syncAll(...devices) {
  for (const device of [...devices, ...devices.slice(0, -1)]) await device.sync();
}

const byName = (items) => items.toSorted((a, b) => (a.name < b.name ? -1 : 1));
const sorted = (items) => items.map((item) => JSON.stringify(item)).sort();

/** All that an account sees through the API, less what each copy of the database numbers for itself. */
export async function everythingOf(client) {
  const all = async (path, field) => (await client.get(`${path}${path.includes("?") ? "&" : "?"}pageSize=1000`))[field];
  const { creatorId, ...user } = (await client.get("auth/me")).user;
  const notes = new Map();
  for (const state of ["NORMAL", "ARCHIVED", "DELETED"]) {
    for (const note of await all(`memos?state=${state}`, "memos")) notes.set(note.name, note);
  }
  const [revisions, children, files] = [{}, {}, {}];
  const childrenOf = async (name) => (await all(`${name}/children`, "memos")).map((child) => child.name);
  for (const note of notes.values()) {
    if (note.state === "DELETED") continue;
    if (note.commentCount > 0)
      for (const comment of await all(`${note.name}/comments`, "memos")) notes.set(comment.name, comment);
    if (note.hasChildren) children[note.name] = await childrenOf(note.name);
    if (note.creator === user.name && !note.locked)
      revisions[note.name] = byName(await all(`${note.name}/revisions`, "revisions"));
  }
  const attachments = [
    ...(await all("attachments", "attachments")),
    ...(await all("attachments?state=DELETED", "attachments")),
  ];
  for (const { name } of [...attachments, ...[...notes.values()].flatMap((note) => note.attachments)]) {
    const query = attachments.some((own) => own.name === name) ? "?showDeleted=true" : "";
    files[name] ??= await (await client.fetch(`/file/${name}${query}`)).text();
  }
  return {
    user,
    revisions,
    children,
    files,
    attachments: byName(attachments),
    notes: byName([...notes.values()]).map(({ etag, reactions, relations, ...note }) => ({
      ...note,
      reactions: sorted(reactions.map(({ name, ...reaction }) => reaction)),
      relations: sorted(relations),
    })),
    top: await childrenOf("memos/root"),
    tags: await client.tagCounts(),
    views: byName((await client.get(`${user.name}/views`)).memoViews),
    settings: [await client.get(`${user.name}/settings/GENERAL`), await client.get(`${user.name}/settings/TAGS`)],
    inbox: sorted(
      (await all(`${user.name}/notifications`, "notifications")).map(({ name, senderUser, ...rest }) => rest),
    ),
  };
}
