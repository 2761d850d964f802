import { loaded } from "../../../contract/loaded.ts";
import { sha256 } from "./sha256.ts";
import { utf8 } from "./utf8.ts";

const SHORT = 24;

/** The first 96 bits of a SHA-256, in hexadecimal: enough to tell texts apart, and valid as an id. */
export type Digest = (...parts: string[]) => string;

export async function createDigest(): Promise<Digest> {
  const hasher = await (await loaded(import("./hashers.ts"))).createSHA256();
  return (...parts) =>
    hasher
      .init()
      .update(utf8(parts.join("\0")))
      .digest()
      .slice(0, SHORT);
}

/** The same with nothing to wait for, and slower for long texts. */
export const shortDigest: Digest = (...parts) => sha256(parts.join("\0")).slice(0, SHORT);

/** The id that a user's note or file gets when its own is another user's. */
export const twinId = (userUid: string, id: string) => shortDigest("twin", userUid, id);

export const withLineFeeds = (text: string) => text.replace(/\r\n?/g, "\n");

/** Stands for what a person wrote, however an editor has saved its line ends since. */
export const fingerprintOf = (digest: Digest, note: { title: string; content: string; frontMatter: string }) =>
  digest(note.title, withLineFeeds(note.frontMatter).trimEnd(), withLineFeeds(note.content));
