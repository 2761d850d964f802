import type { Message } from "./message.ts";

/** The messages between tabs, the service worker and the worker that owns the database. */

export const OWNER_LOCK = "satchel:owner";
export const OWNER_CHANNEL = "satchel:owner";
export const CHANGES_CHANNEL = "satchel:changes";
/** The worker posts a `SyncStatus` here whenever it changes. */
export const SYNC_CHANNEL = "satchel:sync";
/** The worker posts a `VaultStatus` here when it starts, and whenever that changes. */
export const VAULT_CHANNEL = "satchel:vault";
/** Marks what a device sends to its server, which the service worker must let pass even on its own origin. */
export const SYNC_HEADER = "Satchel-Sync";
export const IDEMPOTENCY_HEADER = "Idempotency-Key";

/** `Request` and `Response` cannot cross a MessageChannel; these can. */
export interface PackedRequest {
  url: string;
  method: string;
  headers: [string, string][];
  body: Blob | ArrayBuffer | null;
}

export interface PackedResponse {
  status: number;
  headers: [string, string][];
  /** A port leads to a `BodyStream`. */
  body: Blob | ArrayBuffer | MessagePort | null;
}

/** A body that is made as it is read. Not all browsers can transfer a stream itself. */
export interface BodyStream {
  /** Gives nothing at the end. */
  read(): Promise<Uint8Array | undefined>;
  cancel(): Promise<void>;
}

/** What the worker exposes, through Comlink, on each port it is given. */
export interface Backend {
  handle(request: PackedRequest): Promise<PackedResponse>;
  ping(): void;
}

/** `offer` carries a port to the worker, which holds the lock `lifeLock` for as long as it lives. */
export type ToServiceWorker =
  | { type: "offer"; lifeLock: string }
  | { type: "claim" }
  | { type: "cache-rest" }
  | { type: "skip-waiting" }
  | { type: "stay-awake" };

export type FromServiceWorker = { type: "seek-owner" } | { type: "ready-offline" } | { type: "busy" };

/** `connect` carries the other end of an offered port. */
export type ToWorker = { type: "connect" };

export type FromWorker = { type: "alive"; lifeLock: string } | { type: "restart" } | { type: "failed"; cause: Message };

/** The IndexedDB database and store in which the service worker leaves what another app shared, for a tab to take. */
export const SHARED_STORE = ["satchel-shared", "items"] as const;

export interface SharedItem {
  text: string;
  files: File[];
}

/** Where a tab leaves the handle of the folder that was picked for backups, for the worker. */
export const FOLDER_STORE = ["satchel-folders", "handles"] as const;
export const BACKUP_FOLDER_KEY = "backup";

/** The name of a meta tag that a server adds to the page, by which `boot/` knows that `/api` is that server's. */
export const SERVER_MARK = "satchel-server";

/** On which a tab tells the others that someone has signed in or out. */
export const SESSION_CHANNEL = "satchel:session";

/** Tabs keep an unlocked vault's keys in memory, for the next worker. One that has them holds the lock. */
export const KEYS_CHANNEL = "satchel:keys";
export const KEYS_LOCK = "satchel:keys";

/** Only the worker says what to `keep`, so a tab that missed a lock cannot undo it in the others. */
export type KeysMessage<Keys = unknown> =
  { type: "keep" | "offer"; keys?: Keys } | { type: "tab-asks" | "worker-asks" };
