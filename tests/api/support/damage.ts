import { createHash } from "node:crypto";

export const hashOf = (content) => createHash("sha256").update(content).digest("hex");

/** The content with one bit of its first byte changed. */
export function flipped(content) {
  const bytes = Buffer.from(content);
  bytes[0] ^= 1;
  return bytes;
}

/** Changes one bit of the stored file that has this content. `files` is a platform's store. */
export const flipStored = (files, content) => files.write(hashOf(content), [flipped(content)]);

export const removeStored = (files, content) => files.remove(hashOf(content));

const pageSizeOf = (database) => Buffer.from(database).readUInt16BE(16);

/** A copy of a database with one page zeroed. Pages count from 1. */
export function withPageZeroed(database, page) {
  const size = pageSizeOf(database);
  return Uint8Array.from(database).fill(0, (page - 1) * size, page * size);
}

/** The first page that holds this text. */
export const pageWith = (database, text) => Math.floor(Buffer.from(database).indexOf(text) / pageSizeOf(database)) + 1;

/** A copy of a database with one bit changed in each place that has this text: that of its last byte which `mask` gives. */
export function withBitFlipped(database, text, mask = 1) {
  const bytes = Buffer.from(database);
  const { length } = Buffer.from(text);
  if (!bytes.includes(text)) throw new Error(`The database does not have “${text}”.`);
  for (let at = bytes.indexOf(text); at >= 0; at = bytes.indexOf(text, at + 1)) bytes[at + length - 1] ^= mask;
  return Uint8Array.from(bytes);
}
