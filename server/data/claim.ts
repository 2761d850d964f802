import { existsSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { DATABASE_FILE } from "../disk/names.ts";
import { spendReserveOnStart } from "../disk/reserve.ts";
import { type Controls, startControl } from "./control.ts";
import { askHolder, type Holder, takeLock } from "./lock.ts";
import { refuseLostDatabase } from "./lost-database.ts";

export interface Claim {
  serve(controls: Controls): void;
  release(): void;
}

/** Takes a data directory for this process, or gives the process that has it. */
export async function claim(directory: string): Promise<Claim | Holder> {
  spendReserveOnStart(directory);
  const { serve, close, ...control } = await startControl();
  const lock = await takeLock(directory, control, () => {
    console.error(
      "satchel: another process has taken the data directory, so this one stops before it can damage the database.",
    );
    process.exit(1);
  }).catch((error) => {
    close();
    throw error;
  });
  if (typeof lock !== "function") {
    close();
    return lock;
  }
  return {
    serve,
    release() {
      lock();
      close();
    },
  };
}

export function requireData(directory: string): void {
  refuseLostDatabase(directory);
  if (!existsSync(join(directory, DATABASE_FILE)))
    throw new Error(`${directory} has no ${DATABASE_FILE}. Name the data directory with --data.`);
}

/** Sends a command to the running server. */
export async function command(holder: Holder, path: string, init?: RequestInit): Promise<Response> {
  if (holder.host !== hostname())
    throw new Error(`the server runs on ${holder.host}. Run this command there, in a container with docker exec.`);
  const response = await askHolder(holder, path, { ...init, method: "POST" });
  if (!response.ok) throw new Error(await response.text());
  return response;
}
