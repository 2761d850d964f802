import { gcm } from "@noble/ciphers/aes.js";
import { fromBase64, toBase64 } from "../../../contract/base64.ts";
import { randomBytes } from "../../kernel/bytes/secrets.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";

/** AES-256-GCM for text and keys. It runs inside transactions, which cannot wait for WebCrypto. */

export type Bytes = Uint8Array<ArrayBuffer>;

export const KEY_BYTES = 32;
export const NONCE_BYTES = 12;
export const TAG_BYTES = 16;

/** Gives a random nonce, the ciphertext and its tag, in base64. */
export function encrypt(key: Bytes, context: string, plain: Bytes): string {
  const nonce = randomBytes(NONCE_BYTES);
  // Twelve bytes need no padding, so the two texts join into one.
  return toBase64(nonce) + toBase64(gcm(key, nonce, utf8(context)).encrypt(plain));
}

/** Gives nothing if the key or the context is wrong, or a byte has changed. */
export function decrypt(key: Bytes, context: string, text: string): Bytes | undefined {
  const bytes = fromBase64(text);
  if (!bytes) return undefined;
  try {
    return gcm(key, bytes.subarray(0, NONCE_BYTES), utf8(context)).decrypt(bytes.subarray(NONCE_BYTES));
  } catch {
    return undefined;
  }
}

/** A key for one purpose, from a secret that is random already. */
export async function derive(secret: Bytes, purpose: string): Promise<Bytes> {
  const material = await crypto.subtle.importKey("raw", secret, "HKDF", false, ["deriveBits"]);
  const hkdf = { name: "HKDF", hash: "SHA-256", salt: new Uint8Array(), info: utf8(purpose) };
  return new Uint8Array(await crypto.subtle.deriveBits(hkdf, material, 8 * KEY_BYTES));
}
