import { randomBytes } from "../../kernel/bytes/secrets.ts";
import { type Bytes, NONCE_BYTES } from "../../model/content/cipher.ts";
import type { BareKeys } from "../../model/content/wrapping.ts";

/** All that the next worker needs to go on unlocked. The tabs keep it in memory, and it holds no key's bytes. */
export interface Handover {
  device?: string;
  userId: number;
  /** The id of the key that encrypts. */
  currentId: string;
  keys: Map<string, CarriedKey>;
  /** Unix milliseconds. */
  activeTime: number;
}

/** A data key, encrypted by a random key that cannot be exported. */
export interface CarriedKey {
  carrier: CryptoKey;
  iv: Bytes;
  ciphertext: ArrayBuffer;
}

export async function carry(key: Bytes): Promise<CarriedKey> {
  const carrier = await crypto.subtle.generateKey({ name: "AES-GCM", length: 256 }, false, ["encrypt", "decrypt"]);
  const iv = randomBytes(NONCE_BYTES);
  const ciphertext = await crypto.subtle.encrypt({ name: "AES-GCM", iv }, carrier, key);
  return { carrier, iv, ciphertext };
}

export async function bareKeysOf({ keys }: Handover): Promise<BareKeys> {
  const bare: BareKeys = new Map();
  for (const [id, { carrier, iv, ciphertext }] of keys) {
    bare.set(id, new Uint8Array(await crypto.subtle.decrypt({ name: "AES-GCM", iv }, carrier, ciphertext)));
  }
  return bare;
}
