import { createSHA256 } from "hash-wasm";

const SHORT = 24;

/** The first 96 bits of a SHA-256, in hexadecimal: enough to tell texts apart, and valid as an id. */
export type Digest = (...parts: string[]) => string;

export async function createDigest(): Promise<Digest> {
  const hasher = await createSHA256();
  return (...parts) => hasher.init().update(parts.join("\0")).digest().slice(0, SHORT);
}

export const withLineFeeds = (text: string) => text.replace(/\r\n?/g, "\n");

/** Stands for what a person wrote, however an editor has saved its line ends since. */
export const fingerprintOf = (digest: Digest, note: { title: string; content: string; frontMatter: string }) =>
  digest(note.title, withLineFeeds(note.frontMatter).trimEnd(), withLineFeeds(note.content));
