import { bytesToHex } from "@noble/hashes/utils.js";

export const utf8 = (text: string) => new TextEncoder().encode(text);

export const toHex = (bytes: ArrayBuffer) => bytesToHex(new Uint8Array(bytes));
