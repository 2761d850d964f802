import { fromBase64, toBase64 } from "../../../contract/base64.ts";
import { randomBytes } from "../../kernel/bytes/secrets.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";

/** AES-256-GCM. */

export type Bytes = Uint8Array<ArrayBuffer>;

export const KEY_BYTES = 32;
export const NONCE_BYTES = 12;
export const TAG_BYTES = 16;

/** No script can read the key back out. */
export const aesKey = (raw: Bytes) => crypto.subtle.importKey("raw", raw, "AES-GCM", false, ["encrypt", "decrypt"]);

export const encryptWith = async (key: CryptoKey, iv: Bytes, context: string, plain: Bytes) =>
  new Uint8Array(await crypto.subtle.encrypt({ name: "AES-GCM", iv, additionalData: utf8(context) }, key, plain));

/** Gives nothing if the key or the context is wrong, or a byte has changed. */
export const decryptWith = (key: CryptoKey, iv: Bytes, context: string, sealed: Bytes) =>
  crypto.subtle.decrypt({ name: "AES-GCM", iv, additionalData: utf8(context) }, key, sealed).then(
    (plain) => new Uint8Array(plain),
    () => undefined,
  );

/** Gives a random nonce, the ciphertext and its tag, in base64. */
export async function encrypt(key: CryptoKey, context: string, plain: Bytes): Promise<string> {
  const nonce = randomBytes(NONCE_BYTES);
  // Twelve bytes need no padding, so the two texts join into one.
  return toBase64(nonce) + toBase64(await encryptWith(key, nonce, context, plain));
}

export async function decrypt(key: CryptoKey, context: string, text: string): Promise<Bytes | undefined> {
  const bytes = fromBase64(text);
  return bytes && decryptWith(key, bytes.subarray(0, NONCE_BYTES), context, bytes.subarray(NONCE_BYTES));
}

/** A key for one purpose, from a secret that is random already. */
export async function derive(secret: Bytes, purpose: string): Promise<Bytes> {
  const material = await crypto.subtle.importKey("raw", secret, "HKDF", false, ["deriveBits"]);
  const hkdf = { name: "HKDF", hash: "SHA-256", salt: new Uint8Array(), info: utf8(purpose) };
  return new Uint8Array(await crypto.subtle.deriveBits(hkdf, material, 8 * KEY_BYTES));
}
