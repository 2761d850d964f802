import { randomUUID } from "node:crypto";
import { linkSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parsedJson } from "../../worker/contract/json.ts";
import { hasCode } from "../disk/durable.ts";

/** One process at a time has a data directory. Its lock file also tells commands how to reach it. */

const HEARTBEAT_MILLISECONDS = 3000;
/** A holder in another container cannot be asked, and counts as gone once it has not touched the file for this long. */
const SILENT_MILLISECONDS = 20_000;

export interface Holder {
  pid: number;
  host: string;
  /** Of its control server, on loopback. */
  port: number;
  secret: string;
  /** Release 0.1.2 and those before it take none of SQLite's locks, so opening their database while they write can destroy it. */
  locksDatabase?: boolean;
}

const lockPath = (directory: string) => join(directory, "satchel.lock");

export const askHolder = ({ port, secret }: Holder, path: string, init?: RequestInit) =>
  fetch(`http://127.0.0.1:${port}/${path}`, { ...init, headers: { Authorization: secret } });

function readLock(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if (hasCode(error, "ENOENT")) return undefined;
    throw error;
  }
}

/** Gives a way to release the lock, or else whoever has it. `onLost` is called if another process takes it over. */
export async function takeLock(
  directory: string,
  control: Pick<Holder, "port" | "secret">,
  onLost: () => void,
): Promise<(() => void) | Holder> {
  const path = lockPath(directory);
  const own = JSON.stringify({ pid: process.pid, host: hostname(), ...control, locksDatabase: true } satisfies Holder);
  while (!createWith(path, own)) {
    const found = readLock(path);
    if (found === undefined) continue;
    const holder = parseHolder(found);
    if (await isAlive(path, holder)) return holder ?? { pid: 0, host: "an unknown host", port: 0, secret: "" };
    removeIfUnchanged(path, found);
  }
  const heartbeat = setInterval(() => {
    const found = readLock(path);
    if (found === own) utimesSync(path, new Date(), new Date());
    else if (found !== undefined || !createWith(path, own)) onLost();
  }, HEARTBEAT_MILLISECONDS).unref();
  return () => {
    clearInterval(heartbeat);
    if (readLock(path) === own) rmSync(path);
  };
}

function createWith(path: string, content: string): boolean {
  try {
    writeFileSync(path, content, { flag: "wx", mode: 0o600 });
    return true;
  } catch (error) {
    if (hasCode(error, "EEXIST")) return false;
    if (!hasCode(error, "ENOSPC", "EDQUOT")) throw error;
    // An empty lock would keep the next start waiting.
    rmSync(path, { force: true });
    throw new Error(`the disk of ${dirname(path)} is full. Free a megabyte, and try again.`);
  }
}

const parseHolder = (text: string) => parsedJson(text) as Holder | undefined;

/** Two processes may find one stale lock at once. Only one can move it, and if what it moved is the other's new lock, that goes back. */
function removeIfUnchanged(path: string, stale: string): void {
  const aside = `${path}.${randomUUID()}`;
  try {
    if (readLock(path) !== stale) return;
    renameSync(path, aside);
    if (readLock(aside) !== stale) linkSync(aside, path);
  } catch (error) {
    if (!hasCode(error, "ENOENT", "EEXIST")) throw error;
  } finally {
    rmSync(aside, { force: true });
  }
}

async function isAlive(path: string, holder: Holder | undefined): Promise<boolean> {
  if (holder?.host === hostname()) {
    try {
      process.kill(holder.pid, 0);
    } catch (error) {
      if (hasCode(error, "ESRCH")) return false;
    }
    // The number may have gone to another program. A holder that is merely busy accepts the connection, and is slow to answer.
    return askHolder(holder, "alive", { signal: AbortSignal.timeout(5000) }).then(
      ({ status }) => status === 204,
      (error: Error) => error.name === "TimeoutError",
    );
  }
  const touched = () => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const first = touched();
  const deadline = Math.min(first, Date.now()) + SILENT_MILLISECONDS;
  while (Date.now() < deadline && touched() === first) await sleep(200);
  return touched() > first;
}
