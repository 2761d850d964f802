import { statfsSync } from "node:fs";

const MEBIBYTE = 1024 * 1024;
/** Kept free, so that notes can still be deleted when all else is refused. */
export const KEPT_FOR_DELETING = 64 * MEBIBYTE;
/** Kept free of files on top of that, so that uploads stop long before notes do. A small disk keeps a tenth of itself. */
const KEPT_FOR_NOTES = 512 * MEBIBYTE;

export function freeBytes(directory: string): number {
  const { bavail, bsize } = statfsSync(directory);
  return bavail * bsize;
}

/** How many more bytes of uploads, imports and thumbnails may be stored. It can be negative. */
export function roomForFiles(directory: string): number {
  const { bavail, blocks, bsize } = statfsSync(directory);
  return bavail * bsize - KEPT_FOR_DELETING - Math.min(KEPT_FOR_NOTES, (blocks * bsize) / 10);
}
