import { bytesToHex } from "@noble/hashes/utils.js";

export const toHex = (bytes: ArrayBuffer) => bytesToHex(new Uint8Array(bytes));
