import { loaded } from "../../../contract/loaded.ts";
import { slices } from "../../../contract/slices.ts";

/** Bytes that can be read more than once, and need not fit in memory. */
export interface Content {
  size: number;
  /** Its SHA-256, if that has been computed. */
  hash?: string;
  /** A chunk is good only until the next is asked for. */
  read(): AsyncIterable<Uint8Array>;
}

export const contentOf = (blob: Blob): Content => ({ size: blob.size, read: () => slices(blob) });

export const inMemory = (bytes: Uint8Array): Content => ({
  size: bytes.length,
  async *read() {
    yield bytes;
  },
});

export async function hashOf(content: Content): Promise<string> {
  if (content.hash) return content.hash;
  const hasher = await (await loaded(import("./hashers.ts"))).createSHA256();
  for await (const chunk of content.read()) hasher.update(chunk);
  return hasher.digest();
}

export async function bytesOf(content: Content): Promise<Uint8Array> {
  const bytes = new Uint8Array(content.size);
  let filled = 0;
  for await (const chunk of content.read()) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}
