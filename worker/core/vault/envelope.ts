import { z } from "zod";
import { ID_PATTERN, idOf } from "../../contract/ids.ts";
import { twinId } from "../archive/digest.ts";
import { fromUtf8, utf8 } from "../bytes/utf8.ts";
import { decrypt, encrypt } from "./cipher.ts";

/** An envelope is encrypted JSON as one line of text: `{format}.{key id}.{ciphertext}.{embeds}.{former ids}`. */

export const FORMAT = 1;
export const MAX_PLAIN_BYTES = 12 * 1024 * 1024;
const MAX_FORMER_IDS = 20;

/** Whether it decrypts is seen only on an unlocked device. Empty, there is none. */
export const Envelope = z.string().max(1.5 * MAX_PLAIN_BYTES);

export interface Keys {
  /** The id of the key that encrypts. */
  currentId: string;
  byId: Map<string, { key: CryptoKey; draftKey: string }>;
}

/** `CLOSED`: its key is not among these. */
export type Opened = { json: string; problem?: undefined } | { json?: undefined; problem: "CLOSED" | "DAMAGED" };

export function partsOf(envelope: string) {
  const [format = "", keyId = "", ciphertext = "", embeds = "", formerIds = ""] = envelope.split(".", 5);
  return { format, keyId, ciphertext, embeds, formerIds };
}

const listOf = (part: string) => part.split(",").filter(Boolean);
const contextOf = (keyId: string, name: string) => `satchel ${FORMAT} ${keyId} ${name}`;

/** `name` is that of the note or attachment, and no other can open it. `embeds` stay readable. */
export async function seal(
  keys: Keys,
  name: string,
  json: string,
  embeds: string[] = [],
  _previous = "",
): Promise<string> {
  const current = keys.byId.get(keys.currentId);
  if (!current) throw new Error("The current key is not among the open ones.");
  const ciphertext = await encrypt(current.key, contextOf(keys.currentId, name), utf8(json));
  return [FORMAT, keys.currentId, ciphertext, embeds.join(), ""].join(".");
}

export async function open(keys: Keys, name: string, envelope: string): Promise<Opened> {
  const { format, keyId, ciphertext, formerIds } = partsOf(envelope);
  if (format !== String(FORMAT) || !ID_PATTERN.test(keyId)) return { problem: "DAMAGED" };
  const key = keys.byId.get(keyId)?.key;
  if (!key) return { problem: "CLOSED" };
  const plain = await decrypt(key, contextOf(keyId, firstName(name, formerIds)), ciphertext);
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
