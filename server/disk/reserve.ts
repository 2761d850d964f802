import { randomBytes } from "node:crypto";
import { appendFileSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { freeBytes } from "./room.ts";

/*
 * Starting, signing in and deleting all write a little. Satchel leaves room for that, but another program may fill the disk
 * to its last byte. So a file holds some space, and gives it up in steps.
 */

const STEP_BYTES = 4 * 1024 * 1024;
const RESERVE_BYTES = 4 * STEP_BYTES;

const pathOf = (directory: string) => join(directory, "satchel.reserve");
const sizeOf = (directory: string) => statSync(pathOf(directory), { throwIfNoEntry: false })?.size ?? 0;

export function fillReserve(directory: string): void {
  while (sizeOf(directory) < RESERVE_BYTES && freeBytes(directory) > 3 * STEP_BYTES) {
    // A file system that compresses would give zeros no space.
    const bytes = randomBytes(Math.min(STEP_BYTES, RESERVE_BYTES - sizeOf(directory)));
    appendFileSync(pathOf(directory), bytes, { mode: 0o600 });
  }
}

/** Takes at most half, so that something is left for the start after this one. */
export const spendReserveOnStart = (directory: string) => spend(directory, sizeOf(directory) / 2);

/** Leaves the last step for a start, since whatever fills the disk may take each step as it is freed. */
export const spendReserveOnWrite = (directory: string) => spend(directory, sizeOf(directory) - STEP_BYTES);

function spend(directory: string, most: number): void {
  if (most <= 0 || freeBytes(directory) > STEP_BYTES / 2) return;
  truncateSync(pathOf(directory), Math.floor(sizeOf(directory) - Math.min(STEP_BYTES, most)));
}
