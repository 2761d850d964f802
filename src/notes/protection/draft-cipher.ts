import { fromBase64, toBase64 } from "../../../worker/contract/base64.ts";
import type { DraftKeys } from "../../../worker/contract/vault.ts";
import type { DraftCipher } from "../../api/shelf.ts";
import { draftCipher } from "../../api/shelf.ts";
import { getDraftKeys } from "../../api/vault.ts";
import { isUnlocked } from "../../api/vault-status.ts";

/** Encrypted bytes are a version, a nonce, and AES-256-GCM's output. Each key is tried, and only the right one passes. */
const VERSION = 1;
const NONCE_BYTES = 12;

type Bytes = Uint8Array<ArrayBuffer>;

const bytesOf = (base64: string) => fromBase64(base64) ?? new Uint8Array();

export async function createDraftCipher(draftKeys: DraftKeys["keys"]): Promise<DraftCipher> {
  const keys = await Promise.all(
    draftKeys.map(({ key }) => crypto.subtle.importKey("raw", bytesOf(key), "AES-GCM", false, ["encrypt", "decrypt"])),
  );

  async function encrypt(plain: BufferSource): Promise<Bytes> {
    const iv = crypto.getRandomValues(new Uint8Array(NONCE_BYTES));
    const cipher = await crypto.subtle.encrypt({ name: "AES-GCM", iv }, keys[0] as CryptoKey, plain);
    const encrypted = new Uint8Array(1 + NONCE_BYTES + cipher.byteLength);
    encrypted.set([VERSION, ...iv]);
    encrypted.set(new Uint8Array(cipher), 1 + NONCE_BYTES);
    return encrypted;
  }

  async function decrypt(encrypted: Bytes): Promise<ArrayBuffer | undefined> {
    const iv = encrypted.subarray(1, 1 + NONCE_BYTES);
    const cipher = encrypted.subarray(1 + NONCE_BYTES);
    for (const key of encrypted[0] === VERSION ? keys : []) {
      const plain = await crypto.subtle.decrypt({ name: "AES-GCM", iv }, key, cipher).catch(() => undefined);
      if (plain) return plain;
    }
    return undefined;
  }

  return {
    encrypt: async (value) => toBase64(await encrypt(new TextEncoder().encode(JSON.stringify(value)))),
    async open(encrypted) {
      try {
        const plain = await decrypt(bytesOf(encrypted));
        return plain && JSON.parse(new TextDecoder().decode(plain));
      } catch {
        return undefined;
      }
    },
    encryptFile: async (file) => new Blob([await encrypt(await file.arrayBuffer())], { type: file.type }),
    async openFile(encrypted) {
      const plain = await decrypt(new Uint8Array(await encrypted.arrayBuffer()));
      return plain && new Blob([plain], { type: encrypted.type });
    },
  };
}

/** Gives this tab the keys to its drafts, unless the notes lock again meanwhile. */
export async function takeDraftKeys(): Promise<void> {
  const made = await createDraftCipher(await getDraftKeys());
  if (isUnlocked.peek()) draftCipher.value = made;
}
