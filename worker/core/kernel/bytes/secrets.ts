const ALPHANUMERIC = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

export const randomBytes = (length: number) => crypto.getRandomValues(new Uint8Array(length));

export const randomText = (length: number, alphabet = ALPHANUMERIC) =>
  Array.from(crypto.getRandomValues(new Uint32Array(length)), (value) => alphabet[value % alphabet.length]).join("");

/** For a person to read and type, so it has no letters that are taken for others. */
export const randomCode = () => [4, 4, 4].map((size) => randomText(size, "abcdefghjkmnpqrstuvwxyz23456789")).join("-");

/** A code, however it was typed. */
export const plainCode = (code: string) => code.normalize("NFKC").replace(/[\s-]/g, "").toLowerCase();

export const hmacKey = (bytes: Uint8Array<ArrayBuffer>) =>
  crypto.subtle.importKey("raw", bytes, { name: "HMAC", hash: "SHA-256" }, false, ["sign", "verify"]);
