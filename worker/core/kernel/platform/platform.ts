import type { StorageSetting } from "../../../contract/instance-settings.ts";
import type { Sql } from "../sql/sql.ts";
import type { Sandbox } from "./sandbox.ts";
import type { Thread } from "./thread.ts";

/** Bytes outside the database, by name. A name is hexadecimal, with an optional suffix. */
export interface FileStore {
  read(name: string): Promise<Blob | undefined>;
  /** Resolves once the bytes are on disk. A chunk is good only until the next is asked for. @throws ApiError if there is no room. */
  write(name: string, chunks: AsyncIterable<Uint8Array>): Promise<void>;
  remove(name: string): Promise<void>;
  /** An address from which a browser can get the file for a while, with these headers, if the store offers one. */
  link?(name: string, headers: Headers): Promise<string | undefined>;
}

/** A message's body, kept where its size does no harm. */
export interface Spooled {
  content: Blob;
  discard(): Promise<void>;
}

/** What a server has and a device lacks. */
export interface Server {
  /** Its public address, or `""`. */
  instanceUrl: string;
  /** Follows no redirect. @throws ApiError if the address is one that may not be called, or gives no answer. */
  fetch(url: string, init: OutgoingInit): Promise<Response>;
  /** Stores, reads and removes a small file. @throws ApiError that says what failed. */
  tryBucket(storage: StorageSetting): Promise<void>;
}

export interface OutgoingInit {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Blob;
  signal?: AbortSignal;
}

/** How a device calls its server. */
export interface Network {
  fetch(url: string, init: RequestInit): Promise<Response>;
  /** The app is served over HTTPS, so the browser refuses plain HTTP. */
  isSecure: boolean;
}

/** A folder of the user's. A path has `/` between its parts. */
export interface Folder {
  read(path: string): Promise<Blob | undefined>;
  /** Makes the folders on the way. The file changes as a whole, or not at all. */
  write(path: string, chunks: AsyncIterable<Uint8Array>): Promise<void>;
  /** Takes along the folders that it leaves empty, whose names are notes' titles. */
  remove(path: string): Promise<void>;
}

/** All that the core needs from the place where it runs. */
export interface Platform {
  sql: Sql;
  files: FileStore;
  server?: Server;
  network?: Network;
  /** Runs scripts. A server has none. */
  sandbox?: Sandbox;
  /** Gives nothing as soon as the body is seen to have more than `maxBytes`. */
  spool(message: Request | Response, maxBytes: number): Promise<Spooled | undefined>;
  /** An upright JPEG that fits a square of `size`, or nothing if the image is that small already or unreadable. */
  thumbnail(image: Blob, size: number): Promise<Blob | undefined>;
  /** Opens another program's SQLite file of `size` bytes, in memory and read-only. Later pieces lie over earlier ones. */
  openForeign(size: number, pieces: AsyncIterable<[offset: number, bytes: Uint8Array]>): Promise<Sql>;
  /** A thread that serves `TEXT_WORK`. Without one, a long text keeps other requests waiting, and a large import or a first sync takes longer. */
  openParser?(): Promise<Thread>;
  /** Unix time in milliseconds. */
  now(): number;
  /** Between two slices of long work: lets waiting requests in. */
  giveWay(): Promise<void>;
  /**
   * Throws unless a write of about this size still leaves room to delete notes afterwards.
   * Deletions do not ask.
   */
  ensureRoom(bytes: number): void;
  /** Whether this many more bytes could be stored now. */
  hasRoomFor(bytes: number): Promise<boolean>;
  /** Whether the last I/O error came from a browser's quota, even if there is room again by now. */
  isQuotaSpent?(): Promise<boolean>;
  /** The folder that was picked for backups, or nothing if it may not be written to now. */
  backupFolder(): Promise<Folder | undefined>;
  /** Erases the copies of the database that were made before a migration or a restore. */
  eraseSnapshots?(): Promise<void>;
  /** What it costs to derive a key from a new passphrase, if not the usual. */
  keyCost?: { memory: number; passes: number };
  /** Tells a server's operator of trouble that no request reports to them. */
  warn?(message: string): void;
  /** Takes failures that are bugs, which a response can only summarise. */
  reportError(error: unknown): void;
}
