import { ID_PATTERN, idOf } from "../../../contract/ids.ts";
import { twinId } from "../../kernel/bytes/digest.ts";
import { fromUtf8, utf8 } from "../../kernel/bytes/utf8.ts";
import { type Bytes, decrypt, encrypt } from "./cipher.ts";
import { decryptSegments, encryptSegments } from "./segments.ts";

/** An envelope is encrypted JSON as one line of text: `{format}.{key id}.{ciphertext}.{embeds}.{former ids}`. */

export const FORMAT = 1;
/** The format of an envelope whose ciphertext is in segments, which it has from so many bytes on. */
const SEGMENTED = { format: 2, bytes: 32 * 1024 };
export const MAX_PLAIN_BYTES = 12 * 1024 * 1024;
const MAX_FORMER_IDS = 20;

export interface Keys {
  /** The id of the key that encrypts. */
  currentId: string;
  /** Locking zeroes these bytes, so nothing may hold on to them across an `await`. */
  byId: Map<string, Bytes>;
}

/** `CLOSED`: its key is not among these. */
export type Opened = { json: string; problem?: undefined } | { json?: undefined; problem: "CLOSED" | "DAMAGED" };

export function partsOf(envelope: string) {
  const [format = "", keyId = "", ciphertext = "", embeds = "", formerIds = ""] = envelope.split(".", 5);
  return { format, keyId, ciphertext, embeds, formerIds };
}

const listOf = (part: string) => part.split(",").filter(Boolean);
const contextOf = (format: number | string, keyId: string, name: string) => `satchel ${format} ${keyId} ${name}`;

/**
 * `name` is that of the note or attachment, and no other can open it. `embeds` stay readable. `previous` is an envelope of the same
 * name and a similar text, from which a long one takes what is unchanged.
 */
export function makeEnvelope(keys: Keys, name: string, json: string, embeds: string[] = [], previous = ""): string {
  const key = keys.byId.get(keys.currentId);
  if (!key) throw new Error("The current key is not among the open ones.");
  const plain = utf8(json);
  const format = plain.length < SEGMENTED.bytes ? FORMAT : SEGMENTED.format;
  const context = contextOf(format, keys.currentId, name);
  const ciphertext =
    format === FORMAT
      ? encrypt(key, context, plain)
      : encryptSegments(key, context, plain, partsOf(previous).ciphertext);
  return [format, keys.currentId, ciphertext, embeds.join(), ""].join(".");
}

export function open(keys: Keys, name: string, envelope: string): Opened {
  const { format, keyId, ciphertext, formerIds } = partsOf(envelope);
  const isSegmented = format === String(SEGMENTED.format);
  if ((format !== String(FORMAT) && !isSegmented) || !ID_PATTERN.test(keyId)) return { problem: "DAMAGED" };
  const key = keys.byId.get(keyId);
  if (!key) return { problem: "CLOSED" };
  const context = contextOf(format, keyId, firstName(name, formerIds));
  const plain = (isSegmented ? decryptSegments : decrypt)(key, context, ciphertext);
  return plain ? { json: fromUtf8(plain) } : { problem: "DAMAGED" };
}

/** The ids of the attachments that the text shows, so that a locked device does not take them for unused. */
export const embedsOf = (envelope: string) =>
  [...new Set(listOf(partsOf(envelope).embeds))].filter((id) => ID_PATTERN.test(id));

/**
 * Follows a note or an attachment to its twin id, with no key. A twin id is a hash of the one before, so this cannot make an
 * envelope open under the id of some other note.
 */
export function rebound(envelope: string, id: string, newId: string, salt: string): string {
  if (!envelope || id === newId) return envelope;
  const parts = partsOf(envelope);
  const steps = listOf(parts.formerIds);
  for (let step = id; step !== newId; step = twinId(salt, step)) {
    if (steps.push(`${step}:${salt}`) > MAX_FORMER_IDS) return envelope;
  }
  return Object.values({ ...parts, formerIds: steps.join() }).join(".");
}

function firstName(name: string, formerIds: string): string {
  let id = idOf(name);
  for (const step of listOf(formerIds).slice(-MAX_FORMER_IDS).reverse()) {
    const [former = "", salt = ""] = step.split(":");
    if (twinId(salt, former) === id) id = former;
  }
  return name.slice(0, name.lastIndexOf("/") + 1) + id;
}
