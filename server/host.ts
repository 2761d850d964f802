import { mkdirSync } from "node:fs";
import type { BlockList } from "node:net";
import { setImmediate as nextTask } from "node:timers/promises";
import type { ApiError } from "../worker/contract/errors.ts";
import { rescue } from "../worker/core/auth/rescue.ts";
import { createHostedApp, type HostedApp } from "../worker/core/hosted.ts";
import type { Platform } from "../worker/core/platform.ts";
import { openForeign } from "../worker/sqlite/foreign.ts";
import { type Claim, claim } from "./data/claim.ts";
import type { Controls } from "./data/control.ts";
import { openDisk } from "./files/disk.ts";
import { createFileStore, type ServerFiles } from "./files/file-store.ts";
import { createThumbnailer } from "./files/thumbnail.ts";
import { createOutgoing, type Resolver } from "./net/outgoing.ts";
import { eraseSnapshots, openDatabase, snapshotIfOld } from "./sqlite/database.ts";

export interface HostOptions {
  data: string;
  instanceUrl: string;
  /** Private addresses that outgoing requests may go to. */
  allowed: BlockList;
  resolver?: Resolver;
  /** Parts of the platform to replace, such as the clock. */
  platform?: Partial<Platform>;
}

export interface Host {
  app: HostedApp;
  files: ServerFiles;
  controls: Controls;
  /** Rejects, with the cause, if the database cannot be read or a sync has failed. */
  checkHealth(): Promise<void>;
  /** Ends the event streams, which would keep their connections open for ever. */
  beginClosing(): void;
  close(): void;
}

/** The core on a data directory. @throws if another process has it, or its database is damaged or too new. */
export async function openHost(options: HostOptions): Promise<Host> {
  mkdirSync(options.data, { recursive: true, mode: 0o700 });
  const claimed = await claim(options.data);
  if ("pid" in claimed)
    throw new Error(`${options.data} is in use by another Satchel: process ${claimed.pid} on ${claimed.host}.`);
  return openClaimed(options, claimed);
}

export function openClaimed(options: HostOptions, claimed: Claim): Host {
  const { data, instanceUrl, allowed, resolver, platform } = options;
  const undo = [claimed.release];
  const close = () => {
    for (const step of undo.splice(0).reverse()) step();
  };
  try {
    const database = openDatabase(data);
    const { sql, settled, writable } = database;
    undo.push(database.close);
    snapshotIfOld(sql, data);
    const disk = openDisk(data);
    const outgoing = createOutgoing(allowed, resolver);
    const closing = new AbortController();
    const files = createFileStore({ sql, settled }, disk, outgoing);
    const core = createHostedApp(
      {
        sql,
        files,
        spool: disk.spool,
        ensureRoom: disk.ensureRoom,
        hasRoomFor: disk.hasRoomFor,
        thumbnail: createThumbnailer(console.warn),
        openForeign,
        now: Date.now,
        giveWay: () => nextTask().then(writable),
        backupFolder: async () => undefined,
        eraseSnapshots: () => eraseSnapshots(data),
        reportError: console.error,
        ...platform,
        server: { instanceUrl, fetch: outgoing, tryBucket: files.tryBucket },
      },
      closing.signal,
    );
    database.deferSyncs();
    const app: HostedApp = {
      ...core,
      async fetch(request, address) {
        if (request.method !== "GET") await writable();
        const response = await core.fetch(request, address);
        return settled().then(
          () => response,
          (error: ApiError) => error.toResponse(),
        );
      },
    };
    const controls: Controls = {
      hold: files.holdRemovals,
      resetPassword: ({ username, password }) => rescue(app.services, username, password).finally(settled),
    };
    async function checkHealth(): Promise<void> {
      await settled();
      sql.get("SELECT 1 FROM meta LIMIT 1");
    }
    claimed.serve(controls);
    undo.push(() => closing.abort());
    return { app, files, controls, checkHealth, beginClosing: () => closing.abort(), close };
  } catch (error) {
    close();
    throw error;
  }
}
