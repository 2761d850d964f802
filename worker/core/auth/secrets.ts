import { bytesToHex } from "@noble/hashes/utils.js";

/** A call takes only so many arguments. */
const AT_ONCE = 8192;
const ALPHANUMERIC = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

export const randomBytes = (length: number) => crypto.getRandomValues(new Uint8Array(length));

export const randomText = (length: number, alphabet = ALPHANUMERIC) =>
  Array.from(crypto.getRandomValues(new Uint32Array(length)), (value) => alphabet[value % alphabet.length]).join("");

export const toHex = (bytes: ArrayBuffer) => bytesToHex(new Uint8Array(bytes));

export function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += AT_ONCE)
    binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + AT_ONCE));
  return btoa(binary);
}

/** For secrets that are random, and so need no slow hash. */
export const sha256 = async (text: string) =>
  toHex(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text)));

export const hmacKey = (bytes: Uint8Array<ArrayBuffer>) =>
  crypto.subtle.importKey("raw", bytes, { name: "HMAC", hash: "SHA-256" }, false, ["sign", "verify"]);
