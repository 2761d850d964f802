import { sha256 as hash } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { utf8 } from "./utf8.ts";

/** In hexadecimal. For a short text this is quicker than Web Crypto, which hands it to another thread. */
export const sha256 = (text: string) => bytesToHex(hash(utf8(text)));
