import { fromBase64, toBase64 } from "../../../contract/base64.ts";
import { attachmentName } from "../../../contract/ids.ts";
import type { Content } from "../../kernel/bytes/content.ts";
import { randomBytes } from "../../kernel/bytes/secrets.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { KEY_BYTES, NONCE_BYTES, TAG_BYTES } from "./cipher.ts";
import { FORMAT } from "./envelope.ts";
import { damaged } from "./errors.ts";
import { requireKeyring, requireOpened } from "./keyring.ts";

/** A protected file is encrypted chunk by chunk under a key of its own, so that any part of it can be read. */

const CHUNK_BYTES = 1024 * 1024;
const STORED_CHUNK_BYTES = CHUNK_BYTES + TAG_BYTES;
const CONTEXT = `satchel ${FORMAT} file`;

/** What an attachment's envelope holds. */
export interface FileSecret {
  filename: string;
  type: string;
  key: string;
}

/** What its row shows. */
const PLACEHOLDERS = { filename: "Protected file", type: "application/octet-stream" };

/** An empty file has one, so that it too is checked. */
const chunkCount = (size: number) => Math.max(1, Math.ceil(size / CHUNK_BYTES));
export const plainSize = (stored: number) => Math.max(0, stored - Math.ceil(stored / STORED_CHUNK_BYTES) * TAG_BYTES);

/** It marks the last chunk, so that a file which was cut short fails its check. */
function nonceOf(index: number, count: number) {
  const nonce = new Uint8Array(NONCE_BYTES);
  nonce[0] = Number(index === count - 1);
  new DataView(nonce.buffer).setUint32(NONCE_BYTES - 4, index);
  return nonce;
}

const gcmFor = (index: number, count: number) => ({
  name: "AES-GCM",
  iv: nonceOf(index, count),
  additionalData: utf8(CONTEXT),
});

/** Files are large and are not read in a transaction, so they use WebCrypto, which is far faster. */
const keyOf = (key: string) =>
  crypto.subtle.importKey("raw", fromBase64(key) ?? new Uint8Array(), "AES-GCM", false, ["encrypt", "decrypt"]);

const bytesOf = async (blob: Blob, start: number, length: number) =>
  new Uint8Array(await blob.slice(start, start + length).arrayBuffer());

/** The key is new, and is used for these bytes alone. */
export function encryptFile(plain: Blob): { key: string; content: Content } {
  const key = toBase64(randomBytes(KEY_BYTES));
  const count = chunkCount(plain.size);
  async function* read() {
    const by = await keyOf(key);
    for (let index = 0; index < count; index++) {
      const chunk = await bytesOf(plain, index * CHUNK_BYTES, CHUNK_BYTES);
      if (chunk.length < Math.min(CHUNK_BYTES, plain.size - index * CHUNK_BYTES))
        throw new Error("The file ended early.");
      yield new Uint8Array(await crypto.subtle.encrypt(gcmFor(index, count), by, chunk));
    }
  }
  return { key, content: { size: plain.size + count * TAG_BYTES, read } };
}

/** Reading throws an `ApiError` at a chunk that is damaged. */
export function decryptFile(stored: Blob, { key }: FileSecret) {
  const size = plainSize(stored.size);
  async function* read(start = 0, end = size): AsyncGenerator<Uint8Array<ArrayBuffer>> {
    const by = await keyOf(key);
    for (let index = Math.floor(start / CHUNK_BYTES); index < chunkCount(end); index++) {
      const encrypted = await bytesOf(stored, index * STORED_CHUNK_BYTES, STORED_CHUNK_BYTES);
      const plain = await crypto.subtle.decrypt(gcmFor(index, chunkCount(size)), by, encrypted).catch(() => undefined);
      if (!plain) throw damaged("file");
      const chunk = new Uint8Array(plain);
      yield chunk.subarray(Math.max(0, start - index * CHUNK_BYTES), end - index * CHUNK_BYTES);
    }
  }
  return { size, read };
}

/** @throws ApiError */
export const secretOf = (sql: Sql, { uid, envelope }: Record<"uid" | "envelope", string>): FileSecret =>
  JSON.parse(requireOpened(sql, attachmentName(uid), envelope, "file"));

/** The fields of a protected attachment's row. @throws ApiError */
export const encryptedName = (sql: Sql, userId: number, uid: string, { filename, type, key }: FileSecret) => ({
  ...PLACEHOLDERS,
  envelope: requireKeyring(sql, userId).encrypt(attachmentName(uid), JSON.stringify({ filename, type, key })),
});
